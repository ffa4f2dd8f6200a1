Include/Library/CountLib.h
