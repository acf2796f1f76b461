# Prints the matrix of systems_test.go in each way that GAP has.
entry := function(i, j)
  if (i + j) mod 3 = 0 then return 0; fi;
  return (7*i^2 + 13*j^2 + i*j) mod 199 - 99;
end;;
A := List([1..4], i -> List([1..30], j -> entry(i, j)));;
shown := function(name, show, x) PrintTo1(name, function() show(x); end); end;;
SizeScreen([200, 24]);;
PrintTo("print", A);
PrintTo("thirds-print", A / 3);
PrintTo("mod101-print", "return ", A * Z(101)^0, ";");
PrintTo("mod65537-print", "m := ", A * Z(65537)^0, ";;");
PrintTo("mod101-long", A + 101^200, " * Z(101)^0");
shown("display", Display, A);
shown("in101-display", Display, A * Z(101)^0);
shown("in2-display", Display, A * Z(2)^0);
shown("mod65537-display", Display, A * Z(65537)^0);
SizeScreen([50, 24]);;
shown("in2-wrapped", Display, A * Z(2)^0);
shown("in101-wrapped", Display, A * Z(101)^0);
SizeScreen([200, 24]);;
shown("object", Display, Matrix(Integers, A));
QUIT;
