# Sourced by the checks of the packed packages, whose folder is their first argument. It sets $root, $packages and
# $work, a temporary folder outside the checkout.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
packages=$(cd "${1:?Pass the folder that dotnet pack wrote to.}" && pwd)
work=$(mktemp -d)
trap 'jobs -pr | xargs -r kill; rm -rf "$work"' EXIT

fail() {
  echo "$*" >&2
  exit 1
}

# NuGet never reads a version twice, so the machine's own cache could hold an older build under this number.
export NUGET_PACKAGES="$work/cache"

# Makes a project from a template around the Program.cs in $work/app, installs the given packages, and goes there.
new_app() {
  dotnet new "$1" --output "$work/new" --name App --no-restore --force >/dev/null
  mv "$work/new/App.csproj" "$work/app"
  cd "$work/app"
  echo "<configuration><packageSources><add key='packed' value='$packages'/></packageSources></configuration>" \
    >nuget.config
  for id in "${@:2}"; do
    dotnet add package "$id" --version "$(version_of "$id")" --no-restore >/dev/null
  done
}

# Builds and runs that program as a console project.
run_app() {
  new_app console "$@"
  rerun_app
}

rerun_app() {
  dotnet run -c Release --disable-build-servers -- "$@"
}

# Installs the packed tool in $work, and puts it on the PATH.
install_tool() {
  # The given folder is the only feed, so that no published package of the same version can stand in.
  echo "<configuration><packageSources><clear/><add key='packed' value='$packages'/></packageSources></configuration>" \
    >"$work/packed.config"
  dotnet tool install UnitMf.ML.Cli --version "$(version_of UnitMf.ML.Cli)" --tool-path "$work/tool" \
    --configfile "$work/packed.config"
  PATH=$work/tool:$PATH

  # The tool's launcher looks for .NET only in the usual places, unless it is told.
  export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(realpath "$(command -v dotnet)")")}
}

version_of() {
  local found=("$packages/$1".[0-9]*.nupkg)
  [[ ${#found[@]} == 1 && -f ${found[0]} ]] || fail "$packages must hold exactly one version of $1."
  basename "${found[0]#"$packages/$1".}" .nupkg
}
