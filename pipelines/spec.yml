# Steps that run the specs, and publish their results to the run's Tests tab. They follow install.yml, and need Crystal.
parameters:
- name: path # The project's folder in the repository. Wildcards name several.
  type: string
  default: .
- name: arguments # Options for `crystal spec`, one word in each item.
  type: object
  default: []
- name: title
  type: string
  default: Specs

steps:
- pwsh: '& "$env:PIPELINE_WORKSPACE/ShardsPS/pipelines/scripts/Invoke-Specs.ps1"'
  displayName: Run the specs
  env:
    SHARDSPS_PATH: ${{ parameters.path }}
    SHARDSPS_ARGUMENTS: ${{ convertToJson(parameters.arguments) }}
    SHARDSPS_RESULTS: $(Agent.TempDirectory)/spec-results

- task: PublishTestResults@2
  displayName: Publish the results
  condition: succeededOrFailed()
  inputs:
    testResultsFormat: JUnit
    testResultsFiles: '*.xml'
    searchFolder: $(Agent.TempDirectory)/spec-results
    testRunTitle: ${{ parameters.title }}
    mergeTestResults: true
