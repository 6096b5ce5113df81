"""One package for each wire format. They only translate, and never import each other."""
