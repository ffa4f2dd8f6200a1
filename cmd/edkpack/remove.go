package main

type removeCmd struct{}
