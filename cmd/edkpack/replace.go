package main

type replaceCmd struct{}
