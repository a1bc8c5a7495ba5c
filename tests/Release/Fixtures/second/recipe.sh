#!/usr/bin/env bash
# What remake has the second release do.

make_profiles() {
    simulate motions --channels 4 --repetitions 2 --idle
    simulate ramps --channels 4 --repetitions 2
    simulate levels --channels 4 --repetitions 2 --signal envelope
    fit covariance motions
    fit covariance-regression ramps
    prosthetic fit levels/trials.csv --out profiles/envelopes.profile
    prosthetic calibrate --source sim --layout 4@200 --kind sites --hold-s 1.5 --out profiles/two-site.profile
    prosthetic calibrate --source 'sim?signal=envelope' --layout 2@200 --kind sites --hold-s 1.5 \
        --out profiles/two-site-envelopes.profile
}

# record NAME PROFILE SOURCE MOTIONS
record() {
    prosthetic record "recordings/$1.bdf" --profile "profiles/$2.profile" --source "$3" --kind motions --motions "$4" \
        --repetitions 2 --hold-s 1.5
}

make_recordings() {
    record motions covariance 'sim?seed=1' hand_close,hand_open
    record envelopes envelopes 'sim?seed=1&signal=envelope' hand_close,wrist_flexion
    record sites two-site-envelopes 'sim?seed=1&signal=envelope' hand_close,hand_open
}

# The simulated wearer's own routine is too brisk to learn from.
teach() {
    for _ in 1 2 3; do
        for motion in rest hand_close wrist_flexion wrist_extension hand_open supination pronation; do
            tell POST api/simulator/motion "{\"motion\": \"$motion\", \"hold_s\": 4}"
            sleep 7
        done
        [[ $(ask GET api/status | jq .learning.in_use) != true ]] || return 0
    done
    false
}

make_state() {
    start state --config config.jsonc
    tell PUT api/wearer '{"name": "Simulated Zoë", "side": "left", "counts_towards_thumb": false}'
    tell PATCH api/tuning '{"rejection": 0.6, "unfamiliar_margin": 0.3, "misplaced_speed": 0.25}'

    local sites
    sites=$(ask POST 'api/profiles?name=Sites' @profiles/two-site.profile | jq --raw-output .id)
    tell POST "api/profiles/$sites/use"
    tell PATCH api/tuning '{"two_site": {"wins": "first", "switching": "four_channel", "open": {"on": 0.3}}}'
    tell POST api/profiles/rollback

    tell POST api/assessments '{"test": "tac", "postures": 1}'
    await_phase 'done'
    tell POST api/check-in '{}'
    await_phase 'done'
    teach
    tell POST api/black-box

    keep_state tuning tuning/history profiles assessments assessments/1 status
    prosthetic usage --state state --json >json/usage.json
    mkdir backups
    made+=(backups)
    prosthetic backup --state state --out backups/wearer.zip
    rm -f state/lock
}

# replay PROFILE RECORDING [OPTION...]
replay() {
    prosthetic replay "recordings/$2.bdf" --profile "profiles/$1.profile" "${@:3}" >"replays/$1.csv"
}

# Classifiers replay without learning, since what is learnt is not promised.
make_replays() {
    replay covariance motions --set adaptation=false
    replay envelopes envelopes --set adaptation=false
    replay covariance-regression motions
    replay two-site motions
    replay two-site-envelopes sites
    prosthetic replay state/black-box-*.bdf >replays/black-box.csv

    # Only to see that the release takes this file.
    prosthetic replay recordings/motions.bdf --profile profiles/covariance.profile --config wiring.jsonc >/dev/null
}

describe_verbs() {
    save_help
    prosthetic inspect recordings/motions.bdf --json >json/inspect.json
    prosthetic evaluate recordings/motions.bdf --profile profiles/covariance.profile --json >json/evaluate-classes.json
    prosthetic evaluate recordings/motions.bdf --profile profiles/two-site.profile --json >json/evaluate-two-site.json
    prosthetic fitts --profile profiles/covariance.profile --json >json/fitts.json
    prosthetic tac --profile profiles/covariance.profile --json >json/tac.json
    prosthetic latency --profile profiles/covariance.profile --seconds 2 --json >json/latency.json
}

make_profiles
make_recordings
make_state
make_replays
describe_verbs
describe_port two-site covariance-regression covariance
