using System.CommandLine;
using ProstheticController.Recordings;
using ProstheticController.Service.Backups;

namespace ProstheticController.Cli.Verbs;

internal static class BackupVerbs
{
    public static Command Backup()
    {
        Option<string> output = Usage.Text("--out", "FILE.zip", "The file to write.", required: true);
        Command verb = PortOptions.OnState(
            "backup",
            "Save the wearer's profiles, tuning, results and usage log in one file, without tokens or keys.",
            async (parsed, state) =>
            {
                string path = parsed.GetRequiredValue(output);
                if (!path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
                {
                    throw new InputException($"{path}: is no name for a backup", "end it with .zip");
                }

                UserFile.RequireWritable(path);
                await state.BackUpAsync(path);
                Console.WriteLine($"{path}: written");
            }
        );
        verb.Add(output);
        return verb;
    }

    public static Command Restore()
    {
        Argument<string> file = new("FILE.zip") { Description = "Made by backup." };
        Option<bool> look = new("--look") { Description = "Only say whose it is, and what restoring it would do." };
        Option<bool> apart = new("--new-wearer")
        {
            Description = "Add a wearer, even if the board seems to have the same one.",
        };
        Command verb = PortOptions.OnState(
            "restore",
            "Put a backup on this board, wholly or not at all, and change to its wearer. A running controller's limb is stopped.",
            async (parsed, state) =>
            {
                Restored restored = await state.RestoreAsync(
                    parsed.GetRequiredValue(file),
                    parsed.GetValue(apart) ? Restoration.AsNew : null,
                    parsed.GetValue(look)
                );
                Console.WriteLine(
                    InputException.Printable(
                        $"{(parsed.GetValue(look) ? "would restore" : "restored")} {restored.InWords()}"
                    )
                );
            }
        );
        verb.Add(file);
        verb.Add(look);
        verb.Add(apart);
        return verb;
    }
}
