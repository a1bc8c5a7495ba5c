using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Recordings;
using static ProstheticController.Service.Port.Role;

namespace ProstheticController.Service.Port;

/// <summary>The routes of calibrations, tests and practice.</summary>
internal sealed class ExerciseRoutes(Controller controller) : RouteGroup(controller)
{
    public override IEnumerable<Route> All => [.. Calibration, .. Assessment];

    private IEnumerable<Route> Calibration =>
        [
            Order<CalibrationOrder>(
                "POST",
                "/api/calibration",
                Wearer,
                "Start a calibration. The status gives its cues, and then its review.",
                (call, order) => Controller.Calibrations.Start(order, call.By)
            ),
            Order<CheckInOrder>(
                "POST",
                "/api/check-in",
                Wearer,
                "Start a check-in. The status gives its cues. A sound one is used at once, as a new profile.",
                (call, order) => Controller.Calibrations.CheckIn(order, call.By)
            ),
            Order<RepeatOrder>(
                "POST",
                "/api/calibration/repeat",
                Wearer,
                "Record some of its motions again.",
                (call, order) => Controller.Calibrations.Repeat(order.Motions, call.By)
            ),
            Order<DropOrder>(
                "POST",
                "/api/calibration/drop",
                Wearer,
                "Fit it again without some of its motions.",
                (_, order) => Controller.Calibrations.Drop(order.Motions)
            ),
            Order<AcceptOrder>(
                "POST",
                "/api/calibration/accept",
                Wearer,
                "Keep the new profile, and use it. If it is unreviewed, it must reach the floor.",
                (call, order) => Controller.Calibrations.Accept(order.Name, call.By, order.Unreviewed ?? false)
            ),
            Download(
                "/api/calibration/recordings",
                "Download the trials of the calibration under review.",
                _ => "recordings.zip",
                _ =>
                {
                    var archive = new MemoryStream();
                    TrialListWriter.Pack(Controller.Exercises.Recordings, archive);
                    return new MemoryStream(archive.ToArray());
                }
            ),
            Act("POST", "/api/exercise/pause", Wearer, "Pause the cues of a calibration.", _ =>
                Controller.Exercises.Pause(true)
            ),
            Act("POST", "/api/exercise/resume", Wearer, "Go on, from the start of the cue.", _ =>
                Controller.Exercises.Pause(false)
            ),
            Act(
                "DELETE",
                "/api/exercise",
                Wearer,
                "Cancel what is under way, or else discard the calibration that is waiting.",
                _ => Controller.Exercises.Cancel()
            ),
        ];

    private IEnumerable<Route> Assessment =>
        [
            Order<AssessmentOrder>(
                "POST",
                "/api/assessments",
                Prosthetist,
                "Start the Fitts test, the Motion Test, the TAC test or the test with fragile things, with the limb held still.",
                StartTest
            ),
            Act(
                "POST",
                "/api/practice",
                Wearer,
                "Start a short game with the drawn hand, with the limb held still.",
                call =>
                    Controller.Exercises.Start(
                        (profile, tuning) => PostureTask.Practice(profile, tuning, Random.Shared.Next()),
                        call.By
                    )
            ),
            Act(
                "POST",
                "/api/practice/fragile",
                Wearer,
                "Start a short game of picking up fragile things, with the limb held still.",
                call =>
                    Controller.Exercises.Start(
                        (profile, tuning) =>
                            new FragileTask(
                                profile,
                                tuning,
                                FragileTask.UsualObjects,
                                Random.Shared.Next(),
                                isGame: true
                            ),
                        call.By
                    )
            ),
            Route.Json("GET", "/api/assessments", Prosthetist, "The results so far, newest first.", _ =>
                Controller.Records.Assessments.Summaries()
            ),
            Route.Json("GET", "/api/assessments/{number}", Prosthetist, "One result, with its traces.", call =>
                Controller.Records.Assessments.Read(call.Number("number"))
            ),
        ];

    private void StartTest(Call call, AssessmentOrder order)
    {
        if (order.Targets < 1 || order.Targets > FittsTarget.All.Count || order.Repetitions is < 1 or > 10)
        {
            throw new InputException(
                $"a test has 1 to {FittsTarget.All.Count} targets, or 1 to 10 repetitions",
                "give a number in that range"
            );
        }

        int seed = Random.Shared.Next();
        Controller.Exercises.Start(
            (profile, tuning) =>
                order.Test switch
                {
                    TestKind.Fitts => new FittsTest(profile, tuning, order.Targets, seed),
                    TestKind.Tac => PostureTask.Tac(
                        profile,
                        tuning,
                        order.Joints ?? 1,
                        order.Postures ?? PostureTask.UsualPostures,
                        seed
                    ),
                    TestKind.Fragile => new FragileTask(
                        profile,
                        tuning,
                        order.Objects ?? FragileTask.UsualObjects,
                        seed,
                        isGame: false
                    ),
                    _ => new CuedMotionTest(profile, tuning, order.Repetitions, seed),
                },
            call.By
        );
    }
}
