using System.Text.Json.Nodes;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Recordings;
using ProstheticController.Service.Timings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using static ProstheticController.Service.Port.Role;

namespace ProstheticController.Service.Port;

/// <summary>The routes that reach the controller. Programs call them, so they are only ever added to.</summary>
internal sealed class Routes(Controller controller)
{
    private const long LargestProfileBytes = 32 << 20;

    private static readonly Body Zip = new("application/zip");

    public IEnumerable<Route> All => [.. Limb, .. Tuning, .. Profiles, .. Calibration, .. Assessment, .. BlackBox];

    private IEnumerable<Route> Limb =>
        [
            Route.Json(
                "GET",
                "/api/status",
                Wearer,
                "The state, the sensor, the joints and any calibration or test.",
                _ => controller.Status()
            ),
            Route.Json("GET", "/api/latency", Wearer, "How long each stage has taken, in microseconds.", _ =>
                LatencyView.Of(controller.Loop)
            ),
            Route.JsonAsync("POST", "/api/stop", Wearer, "Stop the limb until it is armed.", _ =>
                controller.StopAsync()
            ),
            Route.JsonAsync(
                "POST",
                "/api/arm",
                Wearer,
                "Let a stopped limb move again, once the wearer has rested.",
                _ => controller.ArmAsync()
            ),
            Route.JsonAsync(
                "POST",
                "/api/lock",
                Wearer,
                "Keep the hand's position and grip until it is unlocked or the limb is stopped.",
                _ => controller.SetHandLockAsync(true)
            ),
            Route.JsonAsync("POST", "/api/unlock", Wearer, "Let a locked hand move again.", _ =>
                controller.SetHandLockAsync(false)
            ),
            Route.JsonAsync("POST", "/api/switch", Wearer, "Have two-site control work the next joint.", _ =>
                controller.SwitchJointAsync()
            ),
            Order<MotionOrder>(
                "POST",
                "/api/simulator/motion",
                Prosthetist,
                "Have the simulated wearer make one motion and then rest, or with none go back to their routine.",
                (_, order) => order.CarryOut(controller.Loop)
            ),
            Order<FaultOrder>(
                "PUT",
                "/api/simulator/electrodes/{number}",
                Prosthetist,
                "Break or mend an electrode of the simulated wearer.",
                BreakElectrode
            ),
        ];

    private IEnumerable<Route> Tuning
    {
        get
        {
            JsonObject Schema() => TuningJson.Schema(controller.Loop.Profile, controller.Setup.Limits);
            var tuning = new Body("application/json", Schema);
            (string, string, string)[] editing =
            [
                (
                    "header",
                    "If-Match",
                    "The ETag of the tuning that you saw. If it has changed since, the answer is 412."
                ),
                ("header", Call.EditorHeader, "Your name for the history, percent-encoded."),
            ];
            return
            [
                Route.Json("GET", "/api/tuning", Prosthetist, "The tuning in force. Its ETag is its revision.", call =>
                    call.Tagged(controller.Setup.ReadTuning())
                ) with
                {
                    Gives = tuning,
                },
                Route.JsonAsync(
                    "PATCH",
                    "/api/tuning",
                    Prosthetist,
                    "Change the tuning, wholly or not at all. Null puts a setting back to its default.",
                    async call =>
                    {
                        JsonObject patch = MergePatch.Parse(await call.TextAsync());
                        return call.Tagged(
                            controller.Setup.Tune((store, profile) => store.Change(patch, profile, call.By, call.Seen))
                        );
                    }
                ) with
                {
                    Takes = tuning with { MediaType = "application/merge-patch+json" },
                    Gives = tuning,
                    Parameters = editing,
                },
                Route.Json(
                    "GET",
                    "/api/tuning/schema",
                    Prosthetist,
                    "Each setting's unit, range and help, within the hardware's limits.",
                    _ => Schema()
                ),
                Route.Json("GET", "/api/tuning/history", Prosthetist, "Who changed what.", _ => controller.Setup.Book),
                Route.Json("POST", "/api/tuning/history/{number}/undo", Prosthetist, "Take one change back.", call =>
                    call.Tagged(
                        controller.Setup.Tune(
                            (store, profile) => store.Undo(call.Number("number"), profile, call.By, call.Seen)
                        )
                    )
                ) with
                {
                    Gives = tuning,
                    Parameters = editing,
                },
                Act(
                    "POST",
                    "/api/tuning/rest",
                    Prosthetist,
                    "Record rest. The status then suggests thresholds.",
                    call => controller.Exercises.Start((profile, _) => new RestSurvey(profile), call.By)
                ),
            ];
        }
    }

    private IEnumerable<Route> Profiles =>
        [
            Route.Json("GET", "/api/profile", Wearer, "The patterns and motions of the profile in use.", _ =>
                ProfileView.Of(controller.Loop, controller.Setup.IsWearers)
            ),
            Order<DropOrder>(
                "POST",
                "/api/profile/drop",
                Wearer,
                "Drop motions from the profile in use, in a new profile that is then used.",
                (call, order) => controller.Drop(order.Motions, call.By)
            ),
            Route.JsonAsync(
                "POST",
                "/api/forget",
                Wearer,
                "Forget what has been learnt during wear. The profile itself is unchanged.",
                _ => controller.ForgetAsync()
            ),
            Route.Json("GET", "/api/profiles", Wearer, "The profiles that are kept.", _ =>
                controller.Setup.Shelf.Index
            ),
            Route.JsonAsync(
                "POST",
                "/api/profiles",
                Prosthetist,
                "Upload a profile. It is checked and kept, but not used yet.",
                async call =>
                    controller.Setup.Upload(
                        await call.BodyAsync(LargestProfileBytes),
                        (string?)call.Context.Request.Query["name"] ?? "Uploaded",
                        call.By
                    )
            ) with
            {
                Takes = Zip,
                Parameters = [("query", "name", "What to call it.")],
            },
            Act("POST", "/api/profiles/rollback", Wearer, "Go back to the profile that was in use before.", _ =>
                controller.RollBack()
            ),
            Act(
                "POST",
                "/api/profiles/fall-back",
                Wearer,
                "Change to the two-site profile that was used last, or from two-site control back again.",
                _ => controller.FallBack()
            ),
            Act(
                "POST",
                "/api/profiles/{id}/use",
                Wearer,
                "Switch profile. The limb holds until the wearer has rested.",
                call => controller.Use(call["id"])
            ),
            Act(
                "DELETE",
                "/api/profiles/{id}",
                Prosthetist,
                "Delete a profile that is not in use, with its recordings and what it has learnt.",
                call => controller.Setup.Remove(call["id"])
            ),
            Download("/api/profiles/{id}", "Download a profile.", "wearer.profile", call =>
                File.ReadAllBytes(controller.Setup.Shelf.PathOf(call["id"]))
            ),
            Download(
                "/api/profiles/{id}/recordings",
                "Download the trials that a profile was calibrated on.",
                "recordings.zip",
                call => File.ReadAllBytes(controller.Setup.Shelf.RecordingsOf(call["id"]))
            ),
        ];

    private IEnumerable<Route> Calibration =>
        [
            Order<CalibrationOrder>(
                "POST",
                "/api/calibration",
                Wearer,
                "Start a calibration. The status gives its cues, and then its review.",
                (call, order) => controller.Calibrations.Start(order, call.By)
            ),
            Order<CheckInOrder>(
                "POST",
                "/api/check-in",
                Wearer,
                "Start a check-in. The status gives its cues. A sound one is used at once, as a new profile.",
                (call, order) => controller.Calibrations.CheckIn(order, call.By)
            ),
            Order<RepeatOrder>(
                "POST",
                "/api/calibration/repeat",
                Wearer,
                "Record some of its motions again.",
                (call, order) => controller.Exercises.Repeat(order.Motions, call.By)
            ),
            Order<AcceptOrder>(
                "POST",
                "/api/calibration/accept",
                Wearer,
                "Keep the new profile, and use it.",
                (call, order) => controller.Exercises.Accept(order.Name, call.By)
            ),
            Download(
                "/api/calibration/recordings",
                "Download the trials of the calibration under review.",
                "recordings.zip",
                _ =>
                {
                    using var archive = new MemoryStream();
                    TrialListWriter.Pack(controller.Exercises.Recordings, archive);
                    return archive.ToArray();
                }
            ),
            Act("DELETE", "/api/exercise", Wearer, "Cancel or discard the calibration or test.", _ =>
                controller.Exercises.Cancel()
            ),
        ];

    private IEnumerable<Route> Assessment =>
        [
            Order<AssessmentOrder>(
                "POST",
                "/api/assessments",
                Prosthetist,
                "Start the Fitts test or the Motion Test, with the limb held still.",
                StartTest
            ),
            Route.Json("GET", "/api/assessments", Prosthetist, "The results so far, newest first.", _ =>
                controller.Assessments.Summaries()
            ),
            Route.Json("GET", "/api/assessments/{number}", Prosthetist, "One result, with its traces.", call =>
                controller.Assessments.Read(call.Number("number"))
            ),
        ];

    private IEnumerable<Route> BlackBox =>
        [
            Route.JsonAsync("POST", "/api/black-box", Wearer, "Save the last 30 s on the controller.", call =>
                controller.BlackBox.SaveNowAsync(call.By)
            ),
            Route.Json("GET", "/api/black-box", Prosthetist, "The black boxes that are kept, newest first.", _ =>
                controller.BlackBox.Saved()
            ),
            Act(
                "POST",
                "/api/black-box/{name}/idle",
                Wearer,
                "Learn its last 10 s as ordinary activity, in a new profile that is then used.",
                call => controller.LearnUnmeant(call["name"], call.By)
            ),
            new("GET", "/api/black-box/{name}", Prosthetist, "Download one, as BDF+.", call =>
                call.DownloadAsync(call["name"], File.ReadAllBytes(controller.BlackBox.PathOf(call["name"])))
            )
            {
                Gives = new("application/octet-stream"),
            },
        ];

    private static Route Download(string path, string summary, string name, Func<Call, byte[]> content) =>
        new("GET", path, Prosthetist, summary, call => call.DownloadAsync(name, content(call))) { Gives = Zip };

    /// <summary>Does something, and answers with the status.</summary>
    private Route Act(string method, string path, Role role, string summary, Action<Call> act) =>
        Route.Json(method, path, role, summary, call =>
        {
            act(call);
            return controller.Status();
        });

    private Route Order<T>(string method, string path, Role role, string summary, Action<Call, T> act) =>
        Route.JsonAsync(method, path, role, summary, async call =>
        {
            act(call, await call.ReadAsync<T>());
            return controller.Status();
        }) with
        {
            Takes = Body.Of<T>(),
        };

    private void StartTest(Call call, AssessmentOrder order)
    {
        if (order.Targets < 1 || order.Targets > FittsTarget.All.Count || order.Repetitions is < 1 or > 10)
        {
            throw new InputException(
                $"a test has 1 to {FittsTarget.All.Count} targets, or 1 to 10 repetitions; give a number in that range"
            );
        }

        int seed = Random.Shared.Next();
        controller.Exercises.Start(
            (profile, tuning) =>
                order.Test == TestKind.Fitts
                    ? new FittsTest(profile, tuning, order.Targets, seed)
                    : new CuedMotionTest(profile, tuning, order.Repetitions, seed),
            call.By
        );
    }

    private void BreakElectrode(Call call, FaultOrder order)
    {
        ISimulation wearer = controller.Loop.Sensor.Simulation
            ?? throw Refusal.Conflict("this sensor is not simulated");
        ElectrodeFault fault = order.Fault is null ? ElectrodeFault.None : ElectrodeFailure.Named(order.Fault);
        Array.ForEach(ChannelSet.Parse(call["number"], controller.Loop.Profile.Layout.Channels).ToArray(), channel =>
            wearer.Break(channel, fault)
        );
    }
}
