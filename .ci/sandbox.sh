# Sourced by the checks of the packed packages, whose folder is their first argument. It sets $root, $packages and
# $work, a temporary folder outside the checkout.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
packages=$(cd "${1:?Pass the folder that dotnet pack wrote to.}" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
  echo "$*" >&2
  exit 1
}

# NuGet never reads a version twice, so the machine's own cache could hold an older build under this number.
export NUGET_PACKAGES="$work/cache"

# Builds and runs the Program.cs in $work/app as a new console project that has installed the given packages.
run_app() {
  dotnet new console --output "$work/new" --name App --no-restore >/dev/null
  mv "$work/new/App.csproj" "$work/app"
  cd "$work/app"
  echo "<configuration><packageSources><add key='packed' value='$packages'/></packageSources></configuration>" \
    >nuget.config
  for id in "$@"; do
    dotnet add package "$id" --version "$(version_of "$id")" --no-restore >/dev/null
  done
  rerun_app
}

rerun_app() {
  dotnet run -c Release --disable-build-servers -- "$@"
}

version_of() {
  local found=("$packages/$1".[0-9]*.nupkg)
  [[ ${#found[@]} == 1 && -f ${found[0]} ]] || fail "$packages must hold exactly one version of $1."
  basename "${found[0]#"$packages/$1".}" .nupkg
}
