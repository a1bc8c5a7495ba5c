// What the port answers. `npm run types` makes this from /api/openapi.json, so do not edit it.

export type paths = Record<string, never>;
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        Access: {
            role: "wearer" | "prosthetist";
            can_pair: boolean;
        };
        Assessment: {
            number: number;
            at: string;
            by: string;
            profile: string;
            tuning_revision: number;
            simulated: boolean;
            fitts: components["schemas"]["FittsResult"] | null;
            motion: components["schemas"]["MotionTestResult"] | null;
            tac: components["schemas"]["PostureResult"] | null;
            fragile: components["schemas"]["LiftResult"] | null;
            wearer: string | null;
            held: string | null;
        };
        AssessmentSummary: {
            number: number;
            at: string;
            profile: string;
            tuning_revision: number;
            simulated: boolean;
            fitts: components["schemas"]["FittsSummary"] | null;
            motion: components["schemas"]["MotionTest"] | null;
            tac: components["schemas"]["TacSummary"] | null;
            fragile: components["schemas"]["LiftSummary"] | null;
            held: string | null;
        };
        CalibrationPlan: {
            kind: "motions" | "ramps" | "whole" | "guided" | "sites";
            labels: string[];
            repetitions: number;
            hold_s: number;
            basis: "afresh" | "build_on" | "new_wearer";
            redone: string[];
            positions: string[];
            varies_effort: boolean;
            is_check_in: boolean;
        };
        CalibrationReview: {
            score: number;
            current_score: number | null;
            motions: components["schemas"]["MotionReview"][];
            lost_motions: string[] | null;
            is_worse: boolean;
            is_safe_unseen: boolean;
        };
        ElectrodeView: {
            number: number;
            failed: boolean;
            health: string;
        };
        ExerciseView: {
            kind: string;
            phase: "running" | "fitting" | "review" | "done" | "aborted";
            progress: number;
            prompt: components["schemas"]["Prompt"];
            messages: string[];
            plan: components["schemas"]["CalibrationPlan"] | null;
            review: components["schemas"]["CalibrationReview"] | null;
            fitts: components["schemas"]["FittsView"] | null;
            assessment: number | null;
            thresholds: {
                [key: string]: number;
            } | null;
            way_thresholds: {
                [key: string]: {
                    [key: string]: number;
                };
            } | null;
            posture: components["schemas"]["PostureDisplay"] | null;
            lift: components["schemas"]["LiftDisplay"] | null;
            paused: boolean;
            id: string | null;
            is_test: boolean;
        };
        Failure: {
            error: string;
            cause: string | null;
            remedy: string | null;
        };
        FeedbackView: {
            position: number | null;
            current_a: number | null;
            force_n: number | null;
            heat: number | null;
            stalled: boolean;
            contact: boolean;
            age_ms: number;
            sound: boolean;
        };
        FitAdvice: {
            matter: string;
            adjustment: string;
            meanwhile: string;
            remedy: string;
        };
        FitView: {
            verdict: string;
            turn_electrodes: number;
            upside_down: boolean;
            speed: number;
            advice: components["schemas"]["FitAdvice"] | null;
        };
        FittsResult: {
            joints: string[];
            trials: components["schemas"]["FittsTrial"][];
            completion_rate: number;
            throughput: number | null;
            overshoot: number;
            path_efficiency: number | null;
        };
        FittsSummary: {
            targets: number;
            completion_rate: number;
            throughput: number | null;
            overshoot: number;
            path_efficiency: number | null;
            joints: string[] | null;
        };
        FittsTarget: {
            x: number;
            y: number;
            width: number;
            difficulty: number;
        };
        FittsTrial: {
            target: components["schemas"]["FittsTarget"];
            movement_s: number | null;
            overshoots: number;
            path_efficiency: number;
            trace: number[][];
        };
        FittsView: {
            joints: string[];
            x: number;
            y: number;
            target: components["schemas"]["FittsTarget"] | null;
            dwelt: number | null;
        };
        GraspView: {
            contact: boolean;
            force_n: number | null;
            limit_n: number | null;
            gentle: boolean;
            object: components["schemas"]["ObjectInHand"] | null;
        };
        GripsView: {
            listed: string[];
            obstacle: string | null;
        };
        Help: {
            step: string;
            finding: string;
            remedy: string;
            electrode: number | null;
            black_box: string | null;
        };
        HoldView: {
            hazard: string;
            cause: string;
            ways_out: string[];
            can_open: boolean;
        };
        JointView: {
            intent: number;
            velocity: number;
            position: number;
        };
        JointWords: {
            motions: string[];
            ways: string[];
            is_digit: boolean;
            bears_load: boolean;
        };
        LatencyView: {
            stages: components["schemas"]["StageView"][];
            gc_pause_us: components["schemas"]["Spread"];
            decisions: number;
            missed_deadlines: number;
            skipped_windows: number;
            ring_depth: number;
            most_ring_depth: number;
            allocated_bytes: number;
            real_time: boolean;
            warning: string | null;
        };
        LearningView: {
            state: string;
            reason: string;
            in_use: boolean;
            contractions: {
                [key: string]: number;
            };
            in_doubt: string[];
        };
        LiftDisplay: {
            stage: "open" | "close" | "slips" | "lifted" | "broken" | "timed_out";
            closure: number;
            object: components["schemas"]["ObjectInHand"] | null;
            touches: boolean;
            lifted: number;
        };
        LiftResult: {
            trials: components["schemas"]["LiftTrial"][];
            lifted_rate: number;
            broken_rate: number;
            time_s: number | null;
        };
        LiftSummary: {
            objects: number;
            lifted_rate: number;
            broken_rate: number;
            time_s: number | null;
        };
        LiftTrial: {
            size: number;
            stiffness: number;
            outcome: "open" | "close" | "slips" | "lifted" | "broken" | "timed_out";
            peak_force_n: number;
            time_s: number;
        };
        LiveFrame: {
            status: components["schemas"]["Status"];
            traces: number[][];
            levels: number[];
        };
        Marker: {
            text: string;
            clock_s: number | null;
        };
        MotionReview: {
            label: string;
            score: number;
            confused_with: string | null;
            record_again: boolean;
            tips: components["schemas"]["Tip"][] | null;
        };
        MotionTest: {
            completion_rate: number | null;
            selection_ms: number | null;
            completion_ms: number | null;
        };
        MotionTestResult: {
            overall: components["schemas"]["MotionTest"];
            motions: {
                [key: string]: components["schemas"]["MotionTest"];
            };
        };
        ObjectInHand: {
            size: number;
            is_held: boolean;
            is_broken: boolean;
        };
        Pairing: {
            link: string;
            fingerprint: string | null;
            qr_code: string[];
        };
        PostureDisplay: {
            positions: {
                [key: string]: number;
            };
            target: {
                [key: string]: number;
            } | null;
            tolerance: number;
            dwelt: number | null;
            reached: number;
        };
        PostureResult: {
            joints: number;
            trials: components["schemas"]["PostureTrial"][];
            completion_rate: number;
            completion_s: number | null;
            path_efficiency: number | null;
        };
        PostureTrial: {
            target: {
                [key: string]: number;
            };
            completion_s: number | null;
            path_efficiency: number;
        };
        PowerView: {
            percent: number | null;
            charging: boolean;
            low: boolean;
            empty: boolean;
            under_voltage: boolean;
            warning: string | null;
        };
        ProfileView: {
            decoder: string;
            usual_kind: "motions" | "ramps" | "whole" | "guided" | "sites";
            patterns: {
                [key: string]: number[];
            };
            deviations: number[];
            usual_motions: {
                [key: string]: string[];
            };
            known_motions: string[];
            own_motions: string[];
            check_in_motions: string[];
            refused_tests: {
                [key: string]: string;
            } | null;
            steerable_joints: string[] | null;
            all_joints: {
                [key: string]: components["schemas"]["JointWords"];
            } | null;
            needs_fitting: boolean;
        };
        Prompt: {
            step: number;
            label: string;
            now: boolean;
            seconds: number;
            seconds_left: number;
            effort: number | null;
            once: boolean;
            position: string | null;
            changes_position: boolean;
            strength: string | null;
        };
        Restored: {
            wearer: string;
            profiles: number;
            assessments: number;
            days: number;
            set_aside: string | null;
            joins: components["schemas"]["WearerEntry"] | null;
            by_name_alone: boolean;
        };
        Revision: {
            number: number;
            at: string;
            by: string;
            changes: components["schemas"]["SettingChange"][];
            undoes: number | null;
        };
        SavedBox: {
            name: string;
            at: string;
            cause: string;
            bytes: number;
            reason: string | null;
        };
        SensorView: {
            description: string;
            simulated: boolean;
            connected: boolean;
            link: string;
            channels: number;
            rate_hz: number;
            measured_rate_hz: number | null;
            lost_samples: number;
            battery_percent: number | null;
            link_quality: string | null;
            volts_per_unit: number | null;
        };
        SettingChange: {
            path: string[];
            from: unknown;
            to: unknown;
            from_default: boolean;
            to_default: boolean;
        };
        ShelfIndex: {
            origin: string;
            used: string[];
            profiles: components["schemas"]["ShelvedProfile"][];
            aside: {
                [key: string]: string[];
            };
            is_unsure: boolean;
            fall_backs: {
                [key: string]: string;
            } | null;
        };
        ShelvedProfile: {
            id: string;
            name: string;
            summary: string;
            added: string;
            by: string;
            has_recordings: boolean;
            is_check_in: boolean;
            motions: string[] | null;
            score: number | null;
            scores: {
                [key: string]: number;
            } | null;
        };
        SiteView: {
            role: string;
            label: string;
            electrode: number;
            level: number;
            is_on: boolean;
            on: number;
            max: number;
            switch: number;
        };
        SitesView: {
            joint: string;
            joints: string[];
            movement: string;
            sites: components["schemas"]["SiteView"][];
            switches: components["schemas"]["SwitchView"][];
        };
        Spread: {
            count: number;
            p50: number;
            p99: number;
            max: number;
            sum: number;
        };
        StageView: {
            name: string;
            help: string;
            us: components["schemas"]["Spread"];
        };
        Status: {
            state: string;
            reason: string;
            sensor: components["schemas"]["SensorView"];
            output: string;
            profile_id: string | null;
            profile: string;
            tuning_revision: number;
            label: string | null;
            confidence: number | null;
            motion: string;
            event: string | null;
            joints: {
                [key: string]: components["schemas"]["JointView"];
            };
            grip: string;
            hand_locked: boolean;
            electrodes: components["schemas"]["ElectrodeView"][];
            notices: string[];
            exercise: components["schemas"]["ExerciseView"] | null;
            opening: boolean;
            hand_open: boolean;
            hold: components["schemas"]["HoldView"] | null;
            interference: string | null;
            fit: components["schemas"]["FitView"] | null;
            learning: components["schemas"]["LearningView"] | null;
            two_site: components["schemas"]["SitesView"] | null;
            limb_joints: string[] | null;
            locked_joints: string[] | null;
            grips: components["schemas"]["GripsView"] | null;
            grasp: components["schemas"]["GraspView"] | null;
            feedback: {
                [key: string]: components["schemas"]["FeedbackView"];
            } | null;
            power: components["schemas"]["PowerView"] | null;
            lacked_joints: string[] | null;
            wearer: components["schemas"]["WearerDetails"] | null;
            wearer_id: string | null;
            stored: number;
            run: string | null;
            clock_ms: number;
        };
        SwitchView: {
            at_s: number;
            outcome: string;
            counted: boolean;
            text: string;
        };
        TacSummary: {
            postures: number;
            joints: number;
            completion_rate: number;
            completion_s: number | null;
            path_efficiency: number | null;
        };
        Tip: {
            finding: string;
            advice: string;
        };
        TuningBook: {
            revision: number;
            overrides: Record<string, never>;
            regressor_overrides: Record<string, never>;
            history: components["schemas"]["Revision"][];
            profile_overrides: {
                [key: string]: Record<string, never>;
            } | null;
        };
        UsageDay: {
            date: string;
            powered_s: number;
            ready_s: number;
            active_s: number;
            held_s: number;
            simulated: boolean;
            movements: {
                [key: string]: number;
            };
            grips: {
                [key: string]: number;
            };
            holds: {
                [key: string]: number;
            };
            stops: number;
            openings: number;
            electrode_faults: {
                [key: string]: number;
            };
            samples: number;
            lost_samples: number;
            reconnections: number;
            calibrations: number;
            check_ins: number;
            practice_targets: number;
            practice_reached: number;
            practice_s: number;
            tally: string | null;
            brought: {
                [key: string]: Record<string, never>;
            } | null;
        };
        UsageDays: {
            days: components["schemas"]["UsageDay"][];
        };
        WearerDetails: {
            name: string;
            side: "right" | "left";
            counts_towards_thumb: boolean;
        };
        WearerEntry: {
            id: string;
            name: string;
            side: "right" | "left";
            current: boolean;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type Access = components['schemas']['Access'];
export type Assessment = components['schemas']['Assessment'];
export type AssessmentSummary = components['schemas']['AssessmentSummary'];
export type CalibrationPlan = components['schemas']['CalibrationPlan'];
export type CalibrationReview = components['schemas']['CalibrationReview'];
export type ElectrodeView = components['schemas']['ElectrodeView'];
export type ExerciseView = components['schemas']['ExerciseView'];
export type Failure = components['schemas']['Failure'];
export type FeedbackView = components['schemas']['FeedbackView'];
export type FitAdvice = components['schemas']['FitAdvice'];
export type FitView = components['schemas']['FitView'];
export type FittsResult = components['schemas']['FittsResult'];
export type FittsSummary = components['schemas']['FittsSummary'];
export type FittsTarget = components['schemas']['FittsTarget'];
export type FittsTrial = components['schemas']['FittsTrial'];
export type FittsView = components['schemas']['FittsView'];
export type GraspView = components['schemas']['GraspView'];
export type GripsView = components['schemas']['GripsView'];
export type Help = components['schemas']['Help'];
export type HoldView = components['schemas']['HoldView'];
export type JointView = components['schemas']['JointView'];
export type JointWords = components['schemas']['JointWords'];
export type LatencyView = components['schemas']['LatencyView'];
export type LearningView = components['schemas']['LearningView'];
export type LiftDisplay = components['schemas']['LiftDisplay'];
export type LiftResult = components['schemas']['LiftResult'];
export type LiftSummary = components['schemas']['LiftSummary'];
export type LiftTrial = components['schemas']['LiftTrial'];
export type LiveFrame = components['schemas']['LiveFrame'];
export type Marker = components['schemas']['Marker'];
export type MotionReview = components['schemas']['MotionReview'];
export type MotionTest = components['schemas']['MotionTest'];
export type MotionTestResult = components['schemas']['MotionTestResult'];
export type ObjectInHand = components['schemas']['ObjectInHand'];
export type Pairing = components['schemas']['Pairing'];
export type PostureDisplay = components['schemas']['PostureDisplay'];
export type PostureResult = components['schemas']['PostureResult'];
export type PostureTrial = components['schemas']['PostureTrial'];
export type PowerView = components['schemas']['PowerView'];
export type ProfileView = components['schemas']['ProfileView'];
export type Prompt = components['schemas']['Prompt'];
export type Restored = components['schemas']['Restored'];
export type Revision = components['schemas']['Revision'];
export type SavedBox = components['schemas']['SavedBox'];
export type SensorView = components['schemas']['SensorView'];
export type SettingChange = components['schemas']['SettingChange'];
export type ShelfIndex = components['schemas']['ShelfIndex'];
export type ShelvedProfile = components['schemas']['ShelvedProfile'];
export type SiteView = components['schemas']['SiteView'];
export type SitesView = components['schemas']['SitesView'];
export type Spread = components['schemas']['Spread'];
export type StageView = components['schemas']['StageView'];
export type Status = components['schemas']['Status'];
export type SwitchView = components['schemas']['SwitchView'];
export type TacSummary = components['schemas']['TacSummary'];
export type Tip = components['schemas']['Tip'];
export type TuningBook = components['schemas']['TuningBook'];
export type UsageDay = components['schemas']['UsageDay'];
export type UsageDays = components['schemas']['UsageDays'];
export type WearerDetails = components['schemas']['WearerDetails'];
export type WearerEntry = components['schemas']['WearerEntry'];
export type $defs = Record<string, never>;
export type operations = Record<string, never>;
