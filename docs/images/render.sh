#!/bin/sh
# Makes report.png and map.png from samples' reports. Needs bin/greyhaul, LibreOffice, poppler and ImageMagick.
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# print_report SAMPLE solves a sample, and prints its report to report.pdf.
print_report() {
	"$root/bin/greyhaul" solve "$root/samples/$1" --out "$work/$1" --quiet
	soffice "-env:UserInstallation=file://$work/profile" --headless --convert-to pdf --outdir "$work/$1" "$work/$1"/*.report.xlsx >/dev/null
	mv "$work/$1"/*.report.pdf "$work/report.pdf"
}

# cut NAME PHRASE WIDTHxHEIGHT writes the top left corner of the first page that holds the phrase.
cut() {
	page=$(pdftotext "$work/report.pdf" - | awk -v phrase="$2" 'BEGIN { RS = "\f" } index($0, phrase) { print NR; exit }')
	pdftoppm -r 220 -f "$page" -l "$page" -singlefile -png "$work/report.pdf" "$work/$1"
	convert "$work/$1.png" -crop "$3+0+0" +repage -trim +repage -resize 1100x -bordercolor white -border 30 "$work/$1.png"
}

print_report citrus.xlsx
cut summary 'For a budget' 100%x94%
cut allocation 'The darker the cell' 100%x90%
cut ranges 'Which range to use' 100%x29.6%
convert "$work/summary.png" \( "$work/allocation.png" "$work/ranges.png" -append -resize x1800 \) -background white +append \
	-resize 1800x +dither -colors 256 -strip "$root/docs/images/report.png"

print_report pet-food
cut map 'Who is served from where' 100%x90%
convert "$work/map.png" +dither -colors 256 -strip "$root/docs/images/map.png"
