version: v2
modules:
  - path: proto
    lint:
      use: [STANDARD, COMMENTS]
      # Google's API guidelines return resources and operations themselves.
      except: [RPC_RESPONSE_STANDARD_NAME, RPC_REQUEST_RESPONSE_UNIQUE]
    breaking:
      use: [FILE]
  # Staged from googleapis-common-protos by scripts/contracts.py.
  - path: build/googleapis
