using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class DoctorVerb
{
    public static Command Create()
    {
        var limb = new LimbOptions();
        Command verb = new(
            "doctor",
            "Check the profile, signal, adapter, ports, permissions and PWM, and say how to mend each. Nothing moves."
        )
        {
            limb.File,
            limb.Profile,
            limb.Source,
            limb.Output,
            limb.Layout,
        };
        verb.SetAction(parsed => Findings.Print(Doctor.Examine(limb.Read(parsed))));
        return verb;
    }
}
