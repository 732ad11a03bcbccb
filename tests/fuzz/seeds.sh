# shellcheck shell=bash
# For scripts/fuzz. seed_TARGET FOLDER writes the inputs that a target starts from.

# Each sample at two and at eight ways.
seed_spellings() {
  local kind spelling count=0
  while read -r kind spelling; do
    count=$((count + 1))
    printf '%s\001\015\060%s' "$kind" "$spelling" >"$1/seed-$count-2"
    printf '%s\007\016\060%s' "$kind" "$spelling" >"$1/seed-$count-8"
  done <"$(dirname "${BASH_SOURCE[0]}")/spellings.txt"
}

# records PATTERN: the pattern eight times, each with other addresses for its three numbers.
records() {
  local turn
  for ((turn = 1; turn <= 8; turn++)); do
    # shellcheck disable=SC2059
    printf "$1" $((0x4005d0 + 4 * turn)) $((0x7ffc1a00 - 72 * turn)) $((0xab0 << turn))
  done
}

binary_records() {
  local turn zeros='\0\0\0\0\0\0\0\0'
  for turn in 1 2 3 4 5 6 7; do
    case $1 in
      dinero-bin) printf '%b' "\\0${turn}0\\x1a\\x40\\0\\x04\\0\\0$((turn % 6))\\0" ;;
      champsim)
        printf '%b' "\\0${turn}0\\x05\\x40\\0\\0\\0\\0\\0" "$zeros" \
          "\\x08\\x0$turn\\xfc\\x7f\\0\\0\\0\\0" "$zeros" \
          "\\x40\\x0$turn\\x60\\0\\0\\0\\0\\0" "$zeros$zeros$zeros"
        ;;
    esac
  done
}

trace_sample() {
  case $1 in
    din) records '2 %x\n0 %x\n1 %x\n' && printf '4 ab0\n5 ab0 rest\n' ;;
    xdin) records 'i %x 4\nr %x 8\nw %x 10\n' && printf 'm 10 1\nc 0 0\nv ab0 4\n' ;;
    lackey) printf '==7== Lackey\nSB 4005d0\n' && records 'I  %08x,3\n L %08x,8\n M %08x,16\n' ;;
    rw) records 'r %x\nW 0x%x\nLD %x 3\n' ;;
    decimal) records 'r %d\nw %d\nr %d\n' ;;
    dram) records '0x%X READ 10\n0x%X WRITE 25\n0x%X READ 31\n' ;;
    csv) printf '\xef\xbb\xbfop,address\r\n# note\r\n\r\n' && records 'r,0x%x\r\nw;0x%x\r\nr\t%x\r\n' ;;
    pin) records '0x%x: R 0x%x\n0x400600: W 0x%x\n' && printf '#eof\n' ;;
    pages) printf '7 0 1 2 0 3 0 4\n2 3 0 3 2 1 2 0' ;;
    utf-16*) { printf '\xef\xbb\xbf' && trace_sample din; } | iconv -f utf-8 -t "$1" ;;
    *) binary_records "$1" ;;
  esac
}

# Every format under every codec, left to detection, and plain under every --format.
seed_trace() {
  local sample codec format
  for sample in din xdin lackey rw decimal dram csv pin pages utf-16le utf-16be dinero-bin champsim; do
    for codec in cat gzip 'xz -0' zstd 'bzip2 -1'; do
      { printf '\0\0' && trace_sample $sample | $codec; } >"$1/seed-$sample-${codec% *}"
    done
    for format in 1 2 3 4 5 6 7 8; do
      { printf '%b' "\\x0$format\\0" && trace_sample $sample; } >"$1/seed-$sample-$format"
    done
  done
  for codec in gzip 'xz -0' zstd 'bzip2 -1'; do
    { printf '\0\0' && trace_sample din | $codec && trace_sample din | $codec; } >"$1/seed-two-${codec% *}"
  done
  # Longer than a block of text.
  { printf '\0\0' && printf 'r 7ffc1a00 8 %0200d\n' {1..1300} | zstd; } >"$1/seed-long"
  { printf '\0\0' && tar -c -b 1 -C "$1" seed-din-cat seed-pages-cat; } >"$1/seed-tar"
}
