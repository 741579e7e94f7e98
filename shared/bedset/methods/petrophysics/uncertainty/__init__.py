"""The range of the totals: from the doubt in each parameter, in the methods and in the facies."""
