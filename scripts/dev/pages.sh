# shellcheck shell=bash disable=SC2154
# `scripts/dev/run pages FOLDER`: makes a web site in a new folder, with the report of each run that
# results/README.md has a picture of.
[ $# -eq 1 ] || usage
mkdir "$1" || fail "the site needs a new folder"
find_or_build

links=''
for run in "$root"/results/*/; do
  name=$(basename "$run")
  grep -q "^!\[.*]($name/" "$root/results/README.md" || continue
  "$phfbench" plot "$run" --formats svg --out "$scratch/$name" >/dev/null
  cp "$scratch/$name/report.html" "$1/$name.html"
  links+="<li><a href=\"$name.html\">$name</a></li>"
done

cat >"$1/index.html" <<PAGE
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>phfbench's results</title>
<body style="font-family: sans-serif; max-width: 40em; margin: 2em auto; padding: 0 1em; line-height: 1.6">
<h1>phfbench's results</h1>
<p>These are the reports of the published runs. <code>standard</code> is the reproduction of the SicHash paper.</p>
<ul>$links</ul>
PAGE
