"""What the tests share: fixtures of our own making, independent arithmetic, and local servers."""
