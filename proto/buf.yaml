version: v2
lint:
  use:
    - STANDARD
    - COMMENTS
  # Every method streams the same records, so that one loop reads them all.
  except:
    - RPC_REQUEST_RESPONSE_UNIQUE
    - RPC_RESPONSE_STANDARD_NAME
breaking:
  use:
    - FILE
