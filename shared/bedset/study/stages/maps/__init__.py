"""[maps]: maps by zone and facies."""
