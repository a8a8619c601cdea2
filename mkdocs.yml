site_name: drivesel
site_description: Selects mechanical variators and speed reducers
# The built site loads nothing from another host, so it can be served inside an office.
theme:
  name: material
  font: false
  features: [navigation.sections, search.highlight, content.code.copy]
plugins:
  # Brackets and commas end a word too, or "VFD" would not find "(VFD)".
  - search:
      separator: '[\s\-,;()]+'
extra_css: [site.css]
markdown_extensions:
  - tables
  - pymdownx.superfences
  - toc:
      permalink: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Contents: README.md
  - Tutorials:
      - tutorials/quotation.md
      - tutorials/catalogue.md
  - How-to guides:
      - how-to/install.md
      - how-to/upgrading.md
      - how-to/select.md
      - how-to/enquiries.md
      - how-to/replacing.md
      - how-to/catalogue.md
      - how-to/layout.md
      - how-to/prices.md
      - how-to/stock.md
      - how-to/quotations.md
      - how-to/house-rules.md
      - how-to/templates.md
      - how-to/web.md
      - how-to/server.md
      - how-to/database.md
      - how-to/acceptance-tests.md
  - Reference:
      - reference/terms.md
      - reference/limits.md
      - reference/commands.md
      - reference/duty.md
      - reference/reports.md
      - reference/outline.md
      - reference/series.md
      - reference/catalogue-columns.md
      - reference/tables.md
      - reference/pdf-files.md
      - reference/price-lists.md
      - reference/quote-file.md
      - reference/rules.md
      - reference/calculations.md
      - reference/bench-logs.md
      - reference/selection-json.md
      - reference/api.md
      - python.md
      - performance.md
  - Engineering method:
      - selection.md
      - method/safety.md
      - method/machines.md
      - method/motors.md
      - method/parts.md
      - method/ratings.md
      - method/guidance.md
      - method/differences.md
  - For developers:
      - development.md
