"""What several stages draw with. A figure of one stage is in the folder of that stage."""
