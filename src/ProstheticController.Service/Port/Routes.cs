using System.Text.Json.Nodes;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Service.State;
using ProstheticController.Service.Timings;
using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Simulation;
using static ProstheticController.Service.Port.Role;

namespace ProstheticController.Service.Port;

/// <summary>The routes of the limb, its tuning and profiles, and the black box.</summary>
internal sealed class Routes(Controller controller) : RouteGroup(controller)
{
    private const long LargestProfileBytes = 32 << 20;

    public override IEnumerable<Route> All => [.. Limb, .. Tuning, .. Profiles, .. BlackBox];

    private IEnumerable<Route> Limb =>
        [
            Route.Json(
                "GET",
                "/api/status",
                Wearer,
                "The state, the sensor, the joints and any calibration or test.",
                _ => Controller.Status()
            ),
            Route.Json("GET", "/api/latency", Wearer, "How long each stage has taken, in microseconds.", _ =>
                LatencyView.Of(Controller.Loop)
            ),
            Route.JsonAsync("POST", "/api/stop", Wearer, "Stop the limb until it is armed.", _ =>
                Controller.StopAsync()
            ) with
            {
                IsUnconditional = true,
            },
            Route.JsonAsync(
                "POST",
                "/api/arm",
                Wearer,
                "Let a stopped limb move again, once the wearer has rested.",
                // One that was sent before the latest stop was not meant to end that.
                call => call.SentMs < Controller.StoppedAtMs ? throw OrderClock.Late() : Controller.ArmAsync()
            ),
            Route.JsonAsync(
                "POST",
                "/api/open",
                Wearer,
                "Open the hand slowly, without muscles, for 0.3 s at most. Repeat it ten times a second to go on.",
                _ => Controller.OpenAsync()
            ) with
            {
                Life = OrderClock.UsualLife / 2,
            },
            Route.JsonAsync(
                "POST",
                "/api/lock",
                Wearer,
                "Keep the hand's position and grip until it is unlocked or the limb is stopped.",
                _ => Controller.SetHandLockAsync(true)
            ),
            Route.JsonAsync("POST", "/api/unlock", Wearer, "Let a locked hand move again.", _ =>
                Controller.SetHandLockAsync(false)
            ),
            Route.JsonAsync("POST", "/api/switch", Wearer, "Have two-site control work the next joint.", _ =>
                Controller.SwitchJointAsync()
            ),
            Order<MotionOrder>(
                "POST",
                "/api/simulator/motion",
                Prosthetist,
                "Have the simulated wearer make one motion and then rest, or with none go back to their routine.",
                (_, order) => order.CarryOut(Controller.Loop)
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
            JsonObject Schema() =>
                TuningJson.Schema(Controller.Loop.Profile, Controller.Setup.Limits, Controller.Loop.Tuning);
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
                    call.Tagged(Controller.Setup.ReadTuning())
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
                            Controller.Setup.Tune((store, profile) => store.Change(patch, profile, call.By, call.Seen))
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
                    "Each setting's label, unit, range and help, within the hardware's limits.",
                    _ => Schema()
                ),
                Route.Json("GET", "/api/tuning/history", Prosthetist, "Who changed what.", _ => Controller.Setup.Book),
                Route.Json("POST", "/api/tuning/history/{number}/undo", Prosthetist, "Take one change back.", call =>
                    call.Tagged(
                        Controller.Setup.Tune(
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
                    call => Controller.Exercises.Start((profile, _) => new RestSurvey(profile), call.By)
                ),
            ];
        }
    }

    private IEnumerable<Route> Profiles =>
        [
            Route.Json("GET", "/api/profile", Wearer, "The patterns and motions of the profile in use.", _ =>
                Controller.Setup.ReadProfile()
            ),
            Order<DropOrder>(
                "POST",
                "/api/profile/drop",
                Wearer,
                "Drop motions from the profile in use, in a new profile that is then used.",
                (call, order) => Controller.Drop(order.Motions, call.By)
            ),
            Route.JsonAsync(
                "POST",
                "/api/forget",
                Wearer,
                "Forget what has been learnt during wear. The profile itself is unchanged.",
                _ => Controller.ForgetAsync()
            ),
            Route.Json("GET", "/api/profiles", Wearer, "The profiles that are kept.", _ =>
                Controller.Setup.Shelf.Index
            ),
            Route.JsonAsync(
                "POST",
                "/api/profiles",
                Prosthetist,
                "Upload a profile. It is checked and kept, but not used yet.",
                async call =>
                    Controller.Setup.Upload(
                        await call.BodyAsync(LargestProfileBytes),
                        call.Query("name") ?? "Uploaded",
                        call.By
                    )
            ) with
            {
                Takes = Zip,
                Life = null,
                Parameters = [("query", "name", "What to call it.")],
            },
            Act("POST", "/api/profiles/rollback", Wearer, "Go back to the profile that was in use before.", _ =>
                Controller.RollBack()
            ),
            Act(
                "POST",
                "/api/profiles/fall-back",
                Wearer,
                "Change to the two-site profile that was used last, or from two-site control back again.",
                _ => Controller.FallBack()
            ),
            Act(
                "POST",
                "/api/profiles/{id}/use",
                Wearer,
                "Switch profile. The limb holds until the wearer has rested.",
                call => Controller.Use(call["id"])
            ),
            Act(
                "DELETE",
                "/api/profiles/{id}",
                Prosthetist,
                "Delete a profile that is not in use, with its recordings and what it has learnt.",
                call => Controller.Setup.Remove(call["id"])
            ),
            Order<RenameOrder>("PATCH", "/api/profiles/{id}", Prosthetist, "Rename a profile.", (call, order) =>
                Controller.Setup.Rename(call["id"], order.Name)
            ),
            Download(
                "/api/profiles/{id}",
                "Download a profile.",
                call => $"{ProfileName(call)}.profile",
                call => File.OpenRead(Controller.Setup.Shelf.PathOf(call["id"]))
            ),
            Download(
                "/api/profiles/{id}/recordings",
                "Download the trials that a profile was calibrated on.",
                call => $"{ProfileName(call)}-recordings.zip",
                call => File.OpenRead(Controller.Setup.Shelf.RecordingsOf(call["id"]))
            ),
        ];

    private IEnumerable<Route> BlackBox =>
        [
            Route.JsonAsync("POST", "/api/black-box", Wearer, "Save the last 30 s on the controller.", call =>
                Controller.BlackBox.SaveNowAsync(call.By)
            ),
            Route.Json("GET", "/api/black-box", Prosthetist, "The black boxes that are kept, newest first.", _ =>
                Controller.BlackBox.Saved()
            ),
            Act(
                "POST",
                "/api/black-box/{name}/idle",
                Wearer,
                "Learn its last 10 s as ordinary activity, in a new profile that is then used.",
                call => Controller.LearnUnmeant(call["name"], call.By)
            ),
            Download(
                "/api/black-box/{name}",
                "Download one, as BDF+.",
                call => call["name"],
                call => File.OpenRead(Controller.BlackBox.PathOf(call["name"]))
            ) with
            {
                Gives = new("application/octet-stream"),
            },
        ];

    private string ProfileName(Call call) =>
        GivenName.InFileName(Controller.Setup.Shelf.Find(call["id"]).Name) is [_, ..] name ? name : call["id"];

    private void BreakElectrode(Call call, FaultOrder order)
    {
        ISimulation wearer = Controller.Loop.Sensor.Simulation
            ?? throw Refusal.Conflict("this sensor is not simulated");
        ElectrodeFault fault = order.Fault is null ? ElectrodeFault.None : ElectrodeFailure.Named(order.Fault);
        Array.ForEach(ChannelSet.Parse(call["number"], Controller.Loop.Profile.Layout.Channels).ToArray(), channel =>
            wearer.Break(channel, fault)
        );
    }
}
