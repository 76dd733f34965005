name: greeting
version: 1.0.0
license: MIT

dependencies:
  shout:
    path: ../shards/shout
