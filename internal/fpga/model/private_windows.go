package model

// isPrivate is always true, since Windows gives each user their own temporary folder.
func isPrivate(string) bool { return true }
