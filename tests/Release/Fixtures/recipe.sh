#!/usr/bin/env bash
# What remake has the first release do.

# Small networks on few channels, since the files stay in the repository.
make_profiles() {
    simulate motions --channels 4 --repetitions 2
    simulate whole --channels 3 --repetitions 4 --whole-motions
    fit covariance motions
    fit covariance-regression motions
    fit lstm motions --batches 100
    fit rcnn motions --batches 60
    fit composite-acc whole --batches 20
}

make_recordings() {
    prosthetic record recordings/motions.bdf --profile profiles/covariance.profile --source 'sim?seed=1' \
        --motions hand_close,wrist_flexion --repetitions 2 --hold-s 1.5
    prosthetic convert recordings/motions.bdf recordings/motions.csv
    simulate unseen --channels 3 --repetitions 1 --whole-motions --seed 1
    prosthetic convert unseen/trials.csv recordings/whole.bdf
}

make_state() {
    start state --config config.jsonc
    tell PATCH api/tuning '{"rejection": 0.6, "ramp_ms": 150, "max_failed_electrodes": 1, "degraded_speed": 0.5,
        "substitution": "zero", "motions": {"wrist_flexion": "pronation"}}'
    tell PATCH api/tuning '{"joints": {"hand": {"gain": 1.2, "threshold": 0.15, "direction": -1, "max_speed": 1.4,
        "max_acceleration": 6, "min_position": 0.05, "max_position": 0.95}}}'
    tell PATCH api/tuning '{"ramp_ms": 900}'
    tell POST api/tuning/history/3/undo
    sleep 6
    tell POST api/black-box

    tell POST api/assessments '{"test": "fitts", "targets": 1}'
    await_phase 'done'

    local regressor
    regressor=$(ask POST 'api/profiles?name=Regressor' @profiles/covariance-regression.profile | jq --raw-output .id)
    tell POST "api/profiles/$regressor/use"
    tell PATCH api/tuning '{"joints": {"hand": {"gain": 0.45, "threshold": 0.3}}, "dofs": {"deviation": "none"}}'
    tell POST api/profiles/rollback

    tell POST api/calibration '{"motions": ["hand_open", "wrist_flexion"], "repetitions": 2, "hold_s": 1.5}'
    await_phase review
    tell POST api/calibration/accept '{"name": "Calibrated"}'
    tell POST api/assessments '{"test": "motion", "repetitions": 1}'
    await_phase 'done'

    keep_state tuning/history profiles assessments assessments/1 assessments/2
}

make_replays() {
    for decoder in covariance covariance-regression lstm rcnn; do
        prosthetic replay recordings/motions.bdf --profile "profiles/$decoder.profile" >"replays/$decoder.csv"
    done
    prosthetic replay recordings/whole.bdf --profile profiles/composite-acc.profile >replays/composite-acc.csv
    prosthetic replay state/black-box-*.bdf >replays/black-box.csv

    # Only to see that the release takes this file.
    prosthetic replay recordings/motions.bdf --profile profiles/covariance.profile --config wiring.jsonc >/dev/null
}

# The release has no simulated envelopes, so these are the recording's rectified means over 10 ms.
make_envelopes() {
    awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "label") label = i; else if ($i ~ /^emg/) emg[++n] = i
            print "a,b,c,d,label"; next }
        { for (c = 1; c <= n; c++) { change = NR > 2 ? $emg[c] - last[c] : 0; last[c] = $emg[c]; sum[c] += change < 0 ? -change : change } }
        NR % 2 == 1 { for (c = 1; c <= n; c++) { printf "%.4f,", sum[c] / 2; sum[c] = 0 } print $label }' \
        recordings/motions.csv >recordings/envelopes.csv
    prosthetic fit recordings/envelopes.csv --rate 100 --out profiles/envelopes.profile
    prosthetic replay recordings/envelopes.csv --rate 100 --profile profiles/envelopes.profile >replays/envelopes.csv
}

describe_verbs() {
    save_help
    prosthetic inspect recordings/motions.bdf --json >json/inspect.json
    prosthetic evaluate recordings/motions.bdf --profile profiles/covariance.profile --json >json/evaluate-classes.json
    prosthetic evaluate motions/trials.csv --profile profiles/covariance-regression.profile --json >json/evaluate-regression.json
    prosthetic evaluate unseen/trials.csv --profile profiles/composite-acc.profile --json >json/evaluate-whole.json
    prosthetic fitts --profile profiles/covariance.profile --json >json/fitts.json
    prosthetic latency --profile profiles/covariance.profile --seconds 2 --json >json/latency.json
}

make_profiles
make_recordings
make_state
make_replays
make_envelopes
describe_verbs
describe_port rcnn composite-acc covariance
