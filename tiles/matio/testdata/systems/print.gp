\\ Prints the matrix of systems_test.go in each way that PARI has.
A = matrix(4, 30, i, j, if((i + j) % 3, (7*i^2 + 13*j^2 + i*j) % 199 - 99));
write("write", A);
write("mod101-write", Mod(A, 101));
write("column-write", A[,1]);
write("thirds-write", A / 3);
default(logfile, "mod101-log"); default(log, 1); printp(Mod(A, 101)); default(log, 0);
default(logfile, "log"); default(log, 1); printp(A); default(log, 0);
