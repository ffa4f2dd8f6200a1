package main

type depexCmd struct{}
