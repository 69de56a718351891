# Packs, and then follows the README's steps as a user would: outside the checkout, with none of our packages cached.

# Tools, templates, package sources and the package cache all move to the scratch folder.
become_new_user() {
    local cache package settings=${DOTNET_CLI_HOME:-$HOME}/.nuget/NuGet
    cache=$(dotnet nuget locals global-packages --list | sed 's/^global-packages: //')
    export DOTNET_CLI_HOME=$scratch/home NUGET_PACKAGES=$scratch/cache NUGET_FALLBACK_PACKAGES=$scratch/others
    export DOTNET_ADD_GLOBAL_TOOLS_TO_PATH=0 DOTNET_GENERATE_ASPNET_CERTIFICATE=false PATH=$scratch/home/.dotnet/tools:$PATH
    # A compiler server would outlive the scratch folder, and keep looking for the generator's assemblies in it.
    export UseSharedCompilation=false
    unset Configuration
    mkdir -p "$DOTNET_CLI_HOME/.nuget" "$NUGET_FALLBACK_PACKAGES" "$scratch/projects"

    # The machine's package sources still apply, and other people's packages need no second download.
    if [[ -d $settings ]]; then cp -RL "$settings" "$DOTNET_CLI_HOME/.nuget/"; fi
    for package in "${cache%/}"/*/; do
        [[ $(basename "$package") == twopar* ]] || ln -s "${package%/}" "$NUGET_FALLBACK_PACKAGES/"
    done
    dotnet nuget remove source twopar --configfile "$DOTNET_CLI_HOME/.nuget/NuGet/NuGet.Config" >/dev/null 2>&1 || true
}

# readme_steps HEADING: the first shell block under that heading.
readme_steps() {
    awk -v heading="## $1" '$0 == heading { found = 1 } inside && /^```/ { exit } inside; found && /^```sh/ { inside = 1 }' README.md
}

# prints PATTERN COMMAND...: the command succeeds, and its output matches.
prints() {
    "${@:2}" | tee "$scratch/output" && grep -Eq -- "$1" "$scratch/output"
}

package_has() {
    local file
    for file in "${@:2}"; do
        grep -qaF "$file" "$1" || { echo "$1 lacks $file"; return 1; }
    done
}

package_contents() {
    local library=(artifacts/packages/Twopar.[0-9]*.nupkg)
    package_has "${library[0]}" README.md lib/net10.0/Twopar.{Toolkit,Symbolic}.{dll,xml} analyzers/dotnet/cs/Twopar.CodeFixes.dll &&
        package_has "${library[0]%.nupkg}.snupkg" lib/net10.0/Twopar.{Toolkit,Symbolic}.pdb
}

new_project() { dotnet new "$1" -o "$2" && dotnet "${@:3}"; }

wrong_pencil_fails_the_build() {
    sed -i 's/lambda, -1\]/lambda, 1]/' Vibration/DampedString.cs
    ! dotnet build --no-restore Vibration >"$scratch/output" && grep 'error TP004: .*det B = ' "$scratch/output" || ! cat "$scratch/output"
}

stage_packages() (
    local steps checkout=$PWD level=x86-64-v3
    steps=$(readme_steps Packages)
    rm -rf artifacts/packages
    # Each level of processor takes a minute to compile, and only one can run here.
    grep -qw avx512vl /proc/cpuinfo && level=x86-64-v4
    check "dotnet pack" dotnet pack Toolkit.sln -p:ProcessorLevels="$level" || return 0
    check "package contents" package_contents

    become_new_user
    check "the README's installation" bash -ec "$(grep -v '^dotnet pack ' <<<"$steps")" || return 0

    cd "$scratch/projects" || return
    check "the installed tool solves" prints '18\.05' twopar solve --example helmholtz --n 20000 --near 18
    if [[ -f $checkout/../shared/check-cases ]]; then
        TWOPAR_BACKEND=native suite "shared cases, installed tool, native" cases "$checkout/../shared/check-cases" "$(command -v twopar)"
        suite "shared targets, installed tool" cases \
            "$checkout/../shared/check-cases" "$(command -v twopar)" "${targets[@]}" --cases "$checkout/../shared/targets"
    fi
    # The string's lowest mode is −1/4 ± i √(π² − 1/16).
    check "template twopar" prints '3\.13162' new_project twopar Vibration run --project Vibration
    check "a wrong pencil fails the build" wrong_pencil_fails_the_build
    suite "template twopar-tests" xunit new_project twopar-tests Checks test Checks
    suite "template twopar-expecto" expecto new_project twopar-expecto Proofs test Proofs
    return 0
)
