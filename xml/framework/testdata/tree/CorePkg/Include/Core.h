// Core.h
