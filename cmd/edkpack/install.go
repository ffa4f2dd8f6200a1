package main

type installCmd struct{}
