long rounded(long pence) { return (pence + ) / 10; }
