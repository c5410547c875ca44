# `make hooks` turns these on. They call the Makefile, so they use the same versions of the tools as CI.
repos:
  - repo: local
    hooks:
      - id: python
        name: ruff, mypy and the import layers
        entry: make --silent lint-python
        language: system
        files: \.pyi?$|^pyproject\.toml$
        pass_filenames: false
      - id: cpp
        name: clang-format
        entry: make --silent lint-cpp
        language: system
        files: ^csrc/
        pass_filenames: false
      - id: page
        name: the page's types and lint
        entry: make --silent lint-page
        language: system
        files: ^src/pmsp/app/|\.(js|css)$|^(package|biome|tsconfig)\.json$
        pass_filenames: false
