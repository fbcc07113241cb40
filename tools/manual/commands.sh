# What the manual's commands mean in a scratch project. It is read before each sh block.
set -euo pipefail
trap 'echo "in: $BASH_COMMAND" >&2' ERR

not_run() { echo "$*" >>"$NOT_RUN"; }

# Leaves a server running until the block ends, once it has printed the words given.
serve() {
  local words=$1 log
  log=$(mktemp .server-XXXX)
  "${@:2}" >"$log" 2>&1 &
  until grep -qi "$words" "$log"; do
    kill -0 $! 2>/dev/null || { cat "$log" >&2 && return 1; }
    sleep 0.1
  done
}

# Long simulations are cut short. Of a repeated option, each value is checked and the last one counts.
ncflow() {
  local main=(node "$ROOT/dist/cli/main.js" "$@")
  case "${1-}" in
    sweep) "${main[@]}" --max-symbols 56 ;;
    compare) "${main[@]}" --symbols 250 ;;
    design) "${main[@]}" --symbols 28 ;;
    reproduce) "${main[@]}" --quick ;;
    studio) serve 'http://' "${main[@]}" --no-open ;;
    worker) serve 'waiting' "${main[@]}" ;;
    *) "${main[@]}" ;;
  esac
}

npx() {
  [ "$1" = ncflow ] || { echo "npx $1 is not ncflow" >&2 && return 1; }
  "$@"
}

npm() {
  local script=$1 folder=$ROOT
  [ "$1" != run ] || script=$2
  [[ "$*" != *"-w tools"* ]] || folder=$ROOT/tools
  case "$script" in
    psd-demo | ber-demo) node "$ROOT/apps/$script/dist/main.js" "${@:4}" --symbols 56 ;;
    install | pack) not_run "npm $* (try-package installs the package)" ;;
    *)
      grep -q "^    \"$script\": " "$folder/package.json" || { echo "there is no script $script" >&2 && return 1; }
      not_run "npm $* (the script exists)"
      ;;
  esac
}

redis-server() { serve 'Ready to accept connections' command redis-server "$@"; }

# There is no Slurm, but the job that it would start is run.
sbatch() {
  not_run "sbatch ${*:1:$#-2} (its job was run)"
  SLURM_CPUS_PER_TASK=1 eval "${!#}"
}
