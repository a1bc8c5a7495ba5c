using ProstheticController.Devices;

namespace ProstheticController.Cli.Display;

internal static class Findings
{
    /// <summary>Prints a line for each, and returns the exit code: 1 if any is a problem.</summary>
    public static int Print(IEnumerable<Finding> findings)
    {
        bool troubled = false;
        foreach (Finding finding in findings)
        {
            troubled |= finding.IsProblem;
            Console.WriteLine(
                $"{(finding.IsProblem ? "PROBLEM" : ""), -8}{finding.Subject, -12}{InputException.Printable(finding.Text)}"
            );
        }

        return troubled ? 1 : 0;
    }
}
