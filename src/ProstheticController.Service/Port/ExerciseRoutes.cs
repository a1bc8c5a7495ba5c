using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Recordings;
using static ProstheticController.Service.Port.Role;

namespace ProstheticController.Service.Port;

/// <summary>The routes of calibrations, tests and practice.</summary>
internal sealed class ExerciseRoutes(Controller controller) : RouteGroup(controller)
{
    private static readonly (string, string, string)[] Shown =
    [
        ("query", "id", "That of the exercise in the status. If another is on show by now, nothing is done."),
    ];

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
                (call, order) =>
                    Controller.Calibrations.Accept(order.Name, call.By, order.Unreviewed ?? false, call.Query("id"))
            ) with
            {
                Parameters = Shown,
            },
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
            OnShown("POST", "/api/exercise/pause", "Pause the cues of a calibration.", () =>
                Controller.Exercises.Pause(true)
            ),
            OnShown("POST", "/api/exercise/resume", "Go on, from the start of the cue.", () =>
                Controller.Exercises.Pause(false)
            ) with
            {
                Life = OrderClock.UsualLife,
            },
            OnShown(
                "DELETE",
                "/api/exercise",
                "Cancel what is under way, or else discard the calibration that is waiting.",
                Controller.Exercises.Cancel
            ),
            OnShown(
                "PUT",
                "/api/exercise/screen",
                "Say that the cues are on a screen. Unless that is said again within 5 s, they are paused or given up.",
                () => Controller.Exercises.Attend(isPresent: true)
            ),
            OnShown("DELETE", "/api/exercise/screen", "Say that they no longer are.", () =>
                Controller.Exercises.Attend(isPresent: false)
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
            Act("DELETE", "/api/assessments/{number}", Prosthetist, "Delete one result.", call =>
                Controller.Records.Assessments.Remove(call.Number("number"))
            ),
        ];

    /// <summary>A request that names its exercise can do no harm by coming late, or twice.</summary>
    private Route OnShown(string method, string path, string summary, Action act) =>
        Act(method, path, Wearer, summary, call => Controller.Exercises.IfShown(call.Query("id"), () =>
            {
                RequireOwn(call);
                act();
            })) with
        {
            Parameters = Shown,
            Life = null,
        };

    private void RequireOwn(Call call)
    {
        if (call.Role == Wearer && Controller.Exercises.View is { IsTest: true, Phase: Phase.Running })
        {
            throw new Refusal(403, "that is the prosthetist's test; to get out of it, press Stop");
        }
    }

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
