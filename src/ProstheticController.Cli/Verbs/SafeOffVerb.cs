using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class SafeOffVerb
{
    public static Command Create()
    {
        var limb = new LimbOptions();
        Command verb = new("safe-off", "Cut every configured output, as after the service has been killed.")
        {
            limb.File,
            limb.Output,
        };
        verb.SetAction(parsed =>
            parsed.GetValue(limb.File) is null && parsed.GetValue(limb.Output) is null
                ? throw new InputException(
                    "safe-off does not know what to cut; give it the --config or --output that run has"
                )
                : Findings.Print(SafeOff.Cut(limb.Read(parsed)))
        );
        return verb;
    }
}
