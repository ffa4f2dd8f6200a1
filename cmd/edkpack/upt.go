package main

type uptCmd struct {
	Args []string `arg:"" optional:""`
}
