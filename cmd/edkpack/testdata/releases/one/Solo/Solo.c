int Solo;
