"""What the card image does as root: at boot, and for the carer's page. It imports no numpy."""
