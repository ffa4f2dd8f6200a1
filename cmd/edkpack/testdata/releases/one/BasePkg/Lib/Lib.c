int Lib;
