# Meets new releases of the dependencies. GitHub switches off a workflow that has a schedule in
# forks and in idle repositories, so this is kept apart from the checks of each push.
name: weekly
on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  checks:
    uses: ./.github/workflows/checks.yml
