"""From overrides to arms, to chunks of seeds, to an executor."""
