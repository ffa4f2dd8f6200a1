package config

// CMSIS holds the settings of CMSIS packs.
type CMSIS struct{}
