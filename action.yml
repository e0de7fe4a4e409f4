name: phfbench
description: Fails a pull request that makes a perfect hash library slower or larger than its base.

inputs:
  folder:
    description: The library's folder in the checkout
    default: .
  base:
    description: The commit to compare with
    default: ${{ github.event.pull_request.base.sha }}
  outside:
    description: For a library without an adapter, the path of its outside program within the folder
    default: ''
  settings:
    description: The SPECs to compare, with spaces between them; by default the library's methods
    default: ''
  threshold:
    description: The growth that counts as a regression, such as 5%
    default: ''

runs:
  using: composite
  steps:
    - id: prepare
      shell: bash
      env:
        BASE: ${{ inputs.base }}
        FOLDER: ${{ inputs.folder }}
      run: |
        [ -n "$BASE" ] || { echo "::error::This is no pull request, so give the input base." && exit 2; }
        git -C "$FOLDER" cat-file -e "$BASE^{commit}" 2>/dev/null || git -C "$FOLDER" fetch --quiet --depth=1 origin "$BASE"
        echo "lock=$(cksum <"$GITHUB_ACTION_PATH/Cargo.lock" | cut -d' ' -f1)" >>"$GITHUB_OUTPUT"
    - shell: bash
      run: rustup toolchain install 1.95.0 --profile minimal
    - uses: actions/cache@v5
      with:
        key: phfbench-${{ runner.os }}-${{ runner.arch }}-${{ steps.prepare.outputs.lock }}-${{ inputs.folder }}
        path: |
          ~/.cargo/registry
          ${{ runner.temp }}/phfbench
    - shell: bash
      env:
        BASE: ${{ inputs.base }}
        CARGO_TARGET_DIR: ${{ runner.temp }}/phfbench
        FOLDER: ${{ inputs.folder }}
        OUTSIDE: ${{ inputs.outside }}
        RUSTUP_TOOLCHAIN: 1.95.0
        SETTINGS: ${{ inputs.settings }}
        THRESHOLD: ${{ inputs.threshold }}
      run: |
        read -r -a settings <<<"$SETTINGS"
        "$GITHUB_ACTION_PATH/scripts/regress-library" "$FOLDER" "${settings[@]}" --base "$BASE" \
          ${OUTSIDE:+--outside "$OUTSIDE"} ${THRESHOLD:+--threshold "$THRESHOLD"} --format markdown |
          tee --append "$GITHUB_STEP_SUMMARY"
