name: shout
version: 0.2.0
license: MIT
