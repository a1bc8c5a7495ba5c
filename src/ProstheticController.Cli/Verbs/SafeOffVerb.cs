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
        {
            (string? path, string? output) = (parsed.GetValue(limb.File), parsed.GetValue(limb.Output));
            Config config =
                path is not null ? Config.LoadWiring(path)
                : output is not null ? new Config()
                : throw new InputException(
                    "safe-off does not know what to cut",
                    "give it the --config or --output that run has"
                );
            return Findings.Print(SafeOff.Cut(config with { Output = output ?? config.Output }));
        });
        return verb;
    }
}
