# The cases of .ci/steps/released.sh. Each runs in an empty folder, and finds its inputs in ../in.

primes=(2 3 1009 2^31-1 2^64-59)
formats=(rows csv mtx sms npy brackets)
forms=(pluq leu cup ple bruhat)

# The released command writes the inputs, so the cases also show that what users saved still opens.
(
  cd in
  PATH=$work/bin/old:$PATH
  for p in "${primes[@]}"; do
    pluqpar gen -p "$p" --rows 150 --cols 170 --rank 90 -o "low$p.mtx"
    pluqpar gen -p "$p" --rows 150 --cols 170 --rank 90 -o "low$p.sms"
    pluqpar gen -p "$p" --size 150 -o "full$p.mtx"
    pluqpar gen -p "$p" --size 150 --rank 149 -o "singular$p.mtx"
    pluqpar gen -p "$p" --rows 150 --cols 3 --seed 2 -o "b$p.mtx"
    pluqpar gen -p "$p" --rows 3 --cols 150 --seed 3 -o "left$p.mtx"
    pluqpar decompose "low$p.mtx" -o "saved$p"
  done
  for format in "${formats[@]}"; do
    pluqpar convert low1009.mtx --to "$format" -o "low.$format"
  done
  for form in "${forms[@]}"; do
    pluqpar decompose low1009.mtx --form "$form" -o "$form"
    pluqpar decompose low1009.mtx --form "$form" --to npy -o "$form-npy"
  done
  pluqpar convert low1009.mtx -o low.mtx.gz
  echo '[[2,2],[3,4],[5,6]]' | pluqpar convert -p 7 - -o marked.csv
  pluqpar convert low1009.mtx -o low.npy.zst
  pluqpar bench -p 1009 --size 600 --runs 1 -w 2 --trace run.json
  printf '1 2 3\n2 4 6\n' >small.txt
  printf '1 2 3\n4 5\n' >ragged.txt
  printf '[3,6]\n' >flat.txt
  printf '2 3\n1 2 3\n2 4 7\n' >sized.txt
  printf '3 2\n1 2\n1 1 1\n2 1\n1\n1\n2\n1 2\n3 0\n' >code.alist
  printf '2 2 M\n1 1 1\n1 1 2\n2 2 1\n0 0 0\n' >twice.sms
  printf '300 400 M\n1 7 1\n5 2 -1\n5 400 3\n300 2 1\n0 0 0\n' >thin.sms
) >/dev/null

# Filters for output that holds times, or that may grow.
json_keys() { grep -oE '"[a-z_0-9]+":' | sort -u; }
untimed() { sed -E 's/[0-9][0-9.,e+-]*( ?[nµm]?s\b)?/N/g; s/ +/ /g'; }
flag_names() { grep -oE -- '(-[a-z], )?--[a-z-]+' | sort -u; }

questions=(rank profile 'profile --one-based' 'profile --leading 100,80' convert nullspace 'nullspace --left')
for flags in '' --reduced --columns '--reduced --columns'; do
  questions+=("echelon $flags" "echelon $flags --transform t.mtx")
done

for p in "${primes[@]}"; do
  for question in "${questions[@]}"; do
    same 0 "pluqpar $question ../in/low$p.mtx"
    same 0 "pluqpar $question -p $p ../in/low$p.sms --json"
    same 0 "pluqpar $question ../in/saved$p"
  done
  for json in '' --json; do
    same 0 "pluqpar det ../in/full$p.mtx $json"
    same 0 "pluqpar det ../in/singular$p.mtx $json"
    same 0 "pluqpar inverse ../in/full$p.mtx $json"
    same 3 "pluqpar inverse ../in/singular$p.mtx $json"
    same 0 "pluqpar solve ../in/full$p.mtx ../in/b$p.mtx $json"
    same 0 "pluqpar solve ../in/full$p.mtx ../in/left$p.mtx --left $json"
    same 3 "pluqpar solve ../in/low$p.mtx ../in/b$p.mtx $json"
    same 0 "pluqpar gen -p $p --rows 20 --cols 30 --rank 7 --seed 5 $json"
  done
  same 0 "pluqpar solve ../in/saved$p ../in/low$p.sms"
  same 0 "pluqpar decompose ../in/low$p.mtx -o saved"
  same 0 "pluqpar verify ../in/low$p.mtx ../in/saved$p"
done

for question in "${questions[@]}"; do
  same 0 "pluqpar $question -p 7 ../in/thin.sms -o result.txt --json"
done

for form in "${forms[@]}"; do
  same 0 "pluqpar decompose ../in/low1009.mtx --form $form -o saved --json"
  same 0 "pluqpar decompose ../in/saved1009 --form $form --to npy -o saved"
  same 0 "pluqpar verify ../in/low1009.mtx ../in/$form"
  same 0 "pluqpar verify ../in/low1009.mtx ../in/$form-npy --json"
  same 3 "pluqpar verify ../in/full1009.mtx ../in/$form --json"
done

for format in "${formats[@]}"; do
  same 0 "pluqpar convert -p 1009 ../in/low.$format"
  same 0 "pluqpar rank -p 1009 - --from $format <../in/low.$format"
  same 0 "cat ../in/low.$format | pluqpar profile -p 1009 -"
  same 0 "pluqpar convert ../in/low1009.mtx --to $format"
  same 0 "pluqpar convert -p 7 ../in/thin.sms --to $format"
done
for name in a.txt a.csv a.mtx a.sms a.npy; do
  same 0 "pluqpar nullspace ../in/low1009.mtx -o $name --json"
done
same 0 'pluqpar convert ../in/low.mtx.gz -o a.mtx.gz && gzip -d a.mtx.gz'
same 0 'pluqpar convert -p 1009 ../in/low.npy.zst -o a.sms.zst && pluqpar convert -p 1009 a.sms.zst && rm a.sms.zst'
same 0 'pluqpar convert -p 7 ../in/sized.txt --from dense'
same 0 'pluqpar convert -p 2 ../in/code.alist'
same 0 'pluqpar convert -p 7 ../in/marked.csv'
same 0 'pluqpar convert -p 7 ../in/twice.sms --duplicates sum'
same 0 'pluqpar convert -p 7 ../in/twice.sms --duplicates last'
same 0 'pluqpar profile ../in/low1009.mtx -o pivots.svg'
same 0 'pluqpar nullspace ../in/full1009.mtx'
same 0 'pluqpar nullspace ../in/full1009.mtx --quiet'

for flags in '-w 1' '--workers 3' '--pin off' '--kernel portable' '--order rows' '--order columns' \
  '--cutoff 4' '--strassen off' '--max-memory 1G' '--trace /dev/null' '--cpuprofile /dev/null'; do
  same 0 "pluqpar profile ../in/low1009.mtx --json $flags"
done

for flags in '' --json '-o gantt.svg' '-o graph.dot' '-o summary.txt'; do
  same 0 "pluqpar trace ../in/run.json $flags"
done
same 0 'pluqpar trace ../in/run.json -o tasks.pprof && gzip -dc tasks.pprof >profile && rm tasks.pprof'
kept 0 'pluqpar trace ../in/run.json --simulate 2,64 --json | json_keys'
same 0 'pluqpar bench -p 1009 --size 100 --rank 40 --runs 1 | untimed'
kept 0 'pluqpar bench -p 1009 --size 100 --runs 1 --json | json_keys'
kept 0 'pluqpar scale -p 1009 --size 100 --runs 1 -w 1 | head -n 3 | untimed'
kept 0 'pluqpar scale -p 1009 --size 100 --runs 1 -w 1,2 --simulate 4 --weak --json | json_keys'
kept 0 'pluqpar scale ../in/low1009.mtx --runs 1 -w 1 -o a.csv >/dev/null && head -n 1 a.csv | tr , "\n"'
kept 0 'pluqpar scale ../in/low1009.mtx --runs 1 -w 1 -o a.svg >/dev/null && head -c 4 a.svg'
kept 0 'pluqpar scale ../in/low1009.mtx --runs 1 -w 1 -o a.html >/dev/null && head -n 1 a.html'
kept 0 'pluqpar info -p 1009 | cut -d : -f 1'
kept 0 'pluqpar info -p 1009 --json | json_keys'

kept 0 'pluqpar --version | cut -d " " -f 1,3-'
kept 0 'pluqpar __complete "" | cut -f 1'
for command in rank det profile echelon nullspace solve inverse decompose verify convert gen bench scale trace info; do
  kept 0 "pluqpar help $command | flag_names"
done
for flag in from to duplicates pin order strassen form; do
  kept 0 "pluqpar __complete decompose --$flag ''"
done
for shell in bash zsh fish powershell; do
  kept 0 "pluqpar completion $shell | head -n 1"
done

for arguments in 'rank -p 7 missing.txt' 'rank -p 7 ../in/ragged.txt' 'rank -p 7 ../in/twice.sms' \
  'rank -p 7 ../in/low1009.mtx' 'rank -p 7 ../in/saved1009' 'rank ../in/leu' 'rank -p 7 ../in' \
  'det ../in/low1009.mtx' 'inverse ../in/low1009.mtx' 'profile ../in/low1009.mtx --leading 151,1' \
  'solve ../in/full1009.mtx ../in/left1009.mtx' 'solve ../in/full1009.mtx ../in/b3.mtx' \
  'rank ../in/low1009.mtx -o nowhere/rank.txt' 'decompose ../in/low1009.mtx -o ../in' \
  'gen -p 1009 --size 100000 --max-memory 1M' 'trace ../in/small.txt'; do
  same 1 "pluqpar $arguments"
done
for arguments in '' rnak rank 'rank a b' 'rank ../in/small.txt' 'rank -p 561 ../in/small.txt' \
  'rank -p 7 ../in/small.txt --wrokers 2' 'rank -p 7 ../in/small.txt --order diagonal' \
  'solve -p 7 - - <../in/small.txt' 'decompose ../in/low1009.mtx' 'gen -p 7 --size 2 --rank 3' 'bench -p 7' \
  'convert ../in/low1009.mtx -o a.png' 'convert ../in/low1009.mtx -o a.mtx.bz2' 'convert ../in/low1009.mtx --to alist' \
  'convert ../in/low1009.mtx --to csv --json' 'echelon ../in/low1009.mtx --transform -' 'completion csh'; do
  same 2 "pluqpar $arguments"
done
same 141 'pluqpar gen -p 1009 --size 500 --rank 1 | head -c 1'

# The intended corrections. Each right result is asserted by a test of its own.

same 0 'pluqpar rank -p 7 ../in/small.txt -o rank.txt.bz2'

# A flat list is solve's column, where it was refused.
corrected 1 'pluqpar solve -p 7 ../in/small.txt ../in/flat.txt'
# A report or a trace whose name promises compression was plain text.
corrected 0 'pluqpar rank -p 7 ../in/small.txt -o rank.txt.gz'
corrected 0 'pluqpar trace ../in/run.json --trace copy.json.zst'
# A modulus of 0 stands for the rationals, where it was wrong usage.
corrected 2 'pluqpar rank -p 0 ../in/small.txt'
# Files that were read as some other matrix, or with no warning. The tests of tiles/matio have every kind.
corrected 0 'printf "1101100\n1011010\n0111001\n" | pluqpar rank -p 2 -'
corrected 0 'echo "matrix(3, [1, 2, 3, 4, 5, 6])" | pluqpar convert -p 7 -'
corrected 0 'printf "1 1 1\n2 2 1\n3 3 1\n4 4 1\n" | pluqpar rank -p 7 -'
# Output that SciPy or pandas could not read, and a name that was refused.
corrected 0 'pluqpar gen -p 7 --rows 0 --cols 3 --to mtx'
corrected 0 'echo "[[2,2],[3,4],[5,6]]" | pluqpar convert -p 7 - --to csv'
corrected 2 'pluqpar convert ../in/low1009.mtx -o a.npz'
