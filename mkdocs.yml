site_name: pmsp-fast
site_description: Level a plant's periodic maintenance
site_dir: build/site
# So that the links of the built site work from the disk. Its search needs a server: `mkdocs serve`.
use_directory_urls: false

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections]

hooks: [docs/mkdocs_hooks.py]
exclude_docs: "*.py\n__pycache__/"

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            filters: ["!^_"]
            heading_level: 3
            line_length: 90
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_toc_entry: false
            show_signature_annotations: true
            show_source: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Guide:
      - guide/install.md
      - guide/app.md
      - guide/first-hour.md
      - guide/job-lists.md
      - guide/exports.md
      - guide/rules.md
      - guide/visits.md
      - guide/planning-again.md
      - guide/week.md
      - guide/crews.md
      - guide/shutdowns.md
      - guide/production.md
      - guide/condition.md
      - guide/bottling-plant.md
      - guide/report.md
      - guide/whatif.md
      - guide/sending-back.md
      - guide/odoo.md
      - guide/intervals.md
  - Reference:
      - reference/commands.md
      - reference/flags.md
      - reference/formats.md
      - reference/values.md
      - reference/files.md
      - reference/python.md
      - reference/api.md
      - reference/routes.md
      - reference/methods.md
      - reference/proofs.md
      - reference/many-runs.md
      - reference/glossary.md
  - Results:
      - results/visits.md
      - results/people.md
      - results/benchmarks.md
      - results/tight-cases.md
      - results/study.md
  - Developer:
      - developer/architecture.md
      - developer/visit-search.md
      - developer/people-search.md
      - developer/app.md
      - developer/contributing.md
