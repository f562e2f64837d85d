# The worker's settings in the compose stack. Any other key on the observations topic starts a pair with the defaults.
pairs:
  - id: DAX/CAC
    transform: log-return
  - id: DAX/FTSE
    transform: log-return
