"""Every reliance on what Twisted does not document. ``tests/twisted_internals`` tests each."""
