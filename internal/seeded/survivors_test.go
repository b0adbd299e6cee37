package seeded

var survivors = map[string]survivor{}
