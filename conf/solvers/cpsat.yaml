cpsat: {}
