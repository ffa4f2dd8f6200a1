package main

func selfExtract(*app, []string) (handled bool, err error) { return false, nil }
