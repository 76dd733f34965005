# Jobs that update shard.lock, run the specs with it, and open or refresh one pull request in Azure Repos.
# The new shards' code runs only in the middle job, so it can alter neither the change nor the scripts that push it.
parameters:
- name: path # The project's folder in the repository. Wildcards name several.
  type: string
  default: .
- name: kinds # Any of Commit, Prerelease, Patch, Minor and Major.
  type: object
  default: [Patch, Minor]
- name: branchPrefix # The pull request's branch is PREFIX/TARGET.
  type: string
  default: shards-update
- name: beforeSpecs # Steps that install Crystal, and whatever else the specs need.
  type: stepList
  default: []
- name: specArguments
  type: object
  default: []
- name: repository # The alias of the repository resource that holds ShardsPS.
  type: string
  default: shardsps
- name: privateShards # Aliases of the repository resources that hold private shards, which the token may otherwise not read.
  type: object
  default: []

jobs:
- job: FindShardUpdates
  displayName: Find updates
  ${{ if gt(length(parameters.privateShards), 0) }}:
    uses:
      repositories: ${{ parameters.privateShards }}
  steps:
  - template: setup.yml
    parameters:
      repository: ${{ parameters.repository }}
  - pwsh: '& "$env:PIPELINE_WORKSPACE/ShardsPS/pipelines/scripts/Find-Update.ps1"'
    name: find
    displayName: Update shard.lock
    env:
      SYSTEM_ACCESSTOKEN: $(System.AccessToken)
      SHARDSPS_PATH: ${{ parameters.path }}
      SHARDSPS_KINDS: ${{ convertToJson(parameters.kinds) }}
      SHARDSPS_UPDATE: $(Agent.TempDirectory)/shards-update
  - publish: $(Agent.TempDirectory)/shards-update
    artifact: shards-update
    condition: and(succeeded(), eq(variables['find.changed'], 'true'))

- job: TestShardUpdates
  displayName: Test the updates
  dependsOn: FindShardUpdates
  condition: and(succeeded(), eq(dependencies.FindShardUpdates.outputs['find.changed'], 'true'))
  ${{ if gt(length(parameters.privateShards), 0) }}:
    uses:
      repositories: ${{ parameters.privateShards }}
  steps:
  - template: setup.yml
    parameters:
      repository: ${{ parameters.repository }}
  - download: current
    artifact: shards-update
  - pwsh: git apply "$env:PIPELINE_WORKSPACE/shards-update/locks.patch"
    displayName: Take the updated lock
  - ${{ parameters.beforeSpecs }}
  - template: install.yml
    parameters:
      path: ${{ parameters.path }}
  - template: spec.yml
    parameters:
      path: ${{ parameters.path }}
      arguments: ${{ parameters.specArguments }}

- job: ProposeShardUpdates
  displayName: Open the pull request
  dependsOn: TestShardUpdates
  steps:
  - template: steps/checkout.yml
    parameters:
      repository: ${{ parameters.repository }}
      fetchDepth: 1
  - download: current
    artifact: shards-update
  - pwsh: '& "$env:PIPELINE_WORKSPACE/ShardsPS/pipelines/scripts/Submit-Update.ps1"'
    displayName: Open or refresh the pull request
    env:
      SYSTEM_ACCESSTOKEN: $(System.AccessToken)
      SHARDSPS_BRANCH_PREFIX: ${{ parameters.branchPrefix }}
      SHARDSPS_UPDATE: $(Pipeline.Workspace)/shards-update
