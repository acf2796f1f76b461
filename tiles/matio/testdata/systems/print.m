% Saves and prints the matrix of systems_test.go in each way that Octave has.
[j, i] = meshgrid(1:30, 1:4);
A = (mod(7*i.^2 + 13*j.^2 + i.*j, 199) - 99) .* (mod(i + j, 3) != 0);
function put(name, text)
  file = fopen(name, "w"); fputs(file, text); fclose(file);
end
function keep(name, x)
  save("-text", name, "x");
end
keep("double", A); keep("single", single(A)); keep("int32", int32(A)); keep("sparse", sparse(A));
keep("in2-bool", mod(A, 2) == 1); keep("in2-sparse-bool", sparse(mod(A, 2) == 1));
keep("diagonal", diag(diag(A), 4, 30));
keep("cycle", eye(4)([2 3 4 1], :));
save("-ascii", "ascii", "A"); save("-text", "-zip", "zipped", "A"); csvwrite("csv", A);
put("display", evalc("A")); put("display-int32", evalc("B = int32(A)")); put("disp", disp(A));
put("mat2str", mat2str(A)); put("mat2str-class", mat2str(int16(A), "class"));
[i, j, v] = find(A); dlmwrite("triples", [i j v; 4 30 0], " ");
