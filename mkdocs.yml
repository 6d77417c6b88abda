site_name: hotspot
site_dir: build/site
use_directory_urls: false  # so that the pages also open from a folder
strict: true
theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from the network
extra_css: [manual.css]
exclude_docs: "*.py"
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - tables
  - toc:
      slugify: !!python/name:markdown.extensions.toc.slugify_unicode
nav:
  - index.md
  - Getting started:
      - tutorial.md
      - fine-mesh.md
      - solvers.md
      - glossary.md
  - How to do each job:
      - submodels.md
      - export.md
      - longitudinals.md
      - joints.md
      - waves.md
      - loads.md
      - springing.md
      - design-waves.md
      - cracks.md
      - service.md
      - fit-curve.md
      - stress-table.md
      - window.md
      - positions.md
      - diff.md
      - report.md
      - cluster.md
  - Reference:
      - commands.md
      - job.md
      - outputs.md
      - python.md
      - nastran.md
      - abaqus.md
      - calculix.md
      - vtk.md
      - decks.md
      - tables.md
      - limits.md
  - Method and validation:
      - method.md
      - rules.md
      - defaults.md
      - misprints.md
      - validation.md
      - performance.md
  - Maintaining it:
      - architecture.md
      - mutation-testing.md
