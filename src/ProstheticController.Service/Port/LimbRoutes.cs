using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using static ProstheticController.Service.Port.Role;

namespace ProstheticController.Service.Port;

/// <param name="Name">A grip's, or <c>next</c> for the next one in the short list.</param>
internal sealed record GripOrder(string Name);

/// <summary>The routes of grips, of the grasp and of single joints.</summary>
internal sealed class LimbRoutes(Controller controller) : RouteGroup(controller)
{
    public override IEnumerable<Route> All =>
        [
            Route.JsonAsync(
                "POST",
                "/api/grip",
                Wearer,
                "Choose a grip, if the hand is at most half closed. Its fingers take that shape.",
                async call => await Controller.ChooseGripAsync((await call.ReadAsync<GripOrder>()).Name)
            ) with
            {
                Takes = Body.Of<GripOrder>(),
            },
            Order<GripOrder>(
                "POST",
                "/api/grip/try",
                Prosthetist,
                "Have the hand open and close slowly in a grip.",
                (call, order) => Controller.TryGrip(order.Name, call.By)
            ),
            Act("POST", "/api/gentle", Wearer, "Have a hand that can feel grip gently, also after a restart.", call =>
                Set(call, ["grasp", "gentle"], true)
            ),
            Act("DELETE", "/api/gentle", Wearer, "Let it grip as usual again.", call =>
                Set(call, ["grasp", "gentle"], false)
            ),
            Act("POST", "/api/joints/{name}/lock", Wearer, "Keep a joint where it is, also after a restart.", call =>
                SetLock(call, true)
            ),
            Act("POST", "/api/joints/{name}/unlock", Wearer, "Let a locked joint move again.", call =>
                SetLock(call, false)
            ),
        ];

    private void SetLock(Call call, bool locked)
    {
        string[] names = Controller.Loop.Tuning.LimbJoints.Names;
        string name = names.Contains(call["name"])
            ? call["name"]
            : throw Refusal.NotFound(
                $"the limb has no joint {InputException.Quote(call["name"])}; {Spelling.Remedy(call["name"], names)}"
            );
        Set(call, ["joints", name, "locked"], locked);
    }

    private void Set(Call call, string[] setting, bool isOn)
    {
        JsonObject patch = MergePatch.Setting([(setting, isOn)]);
        Controller.Setup.Tune((store, profile) => store.Change(patch, profile, call.By, seen: null));
    }
}
