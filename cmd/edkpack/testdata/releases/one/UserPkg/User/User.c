int User;
