// A bot for any game.
// It moves at random. Each line that it reads is a word and its arguments, which are JSON.
// Whatever it prints besides its moves is its log.

#include <iostream>
#include <random>
#include <sstream>
#include <string>
#include <vector>

using std::string, std::vector;

string choose(int seat, const string& state, const vector<string>& legal, long milliseconds) {
    static std::mt19937 random{std::random_device{}()};
    return legal[random() % legal.size()];
}

int main() {
    int seat = 0;
    string state;
    vector<string> legal;
    for (string line; std::getline(std::cin, line);) {
        std::istringstream stream(line);
        string word;
        vector<string> rest;
        stream >> word;
        for (string each; stream >> each;) rest.push_back(each);
        if (word == "start") seat = std::stoi(rest[1]);
        if (word == "state") state = rest[0];
        if (word == "legal") legal = rest;
        if (word == "go") std::cout << "move " << choose(seat, state, legal, std::stol(rest[0])) << std::endl;
    }
}
