# Each Monday, takes patch and minor updates, and opens a pull request if the specs pass with them.
trigger: none

schedules:
- cron: 0 5 * * 1
  displayName: Update shards
  branches:
    include: [main]
  always: true # Shards have releases whether or not this repository has commits.

resources:
  repositories:
  - repository: shardsps
    type: git
    name: Tools/ShardsPS # Your import of ShardsPS, as PROJECT/REPOSITORY.

pool:
  vmImage: ubuntu-latest

jobs:
- template: pipelines/update.yml@shardsps
  parameters:
    kinds: [Patch, Minor]
    beforeSpecs:
    - script: sudo apt-get update && sudo apt-get install --yes crystal
      displayName: Install Crystal
