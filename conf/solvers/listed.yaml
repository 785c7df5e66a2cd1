listed: {}
