using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Pwm;

/// <summary>Servos and DC motors that the board drives itself.</summary>
internal sealed class PwmOutput(IReadOnlyList<IJointDrive> drives) : IActuator
{
    public string Description =>
        string.Join(", ", drives.Select(drive => $"{Limb.Names[drive.Joint]} {drive.Description}"));

    public bool HasHandMotor => drives.Any(drive => drive.Joint == Limb.Hand);

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public LimbValues ConnectLimb(LimbValues believed)
    {
        // Giving up halfway would release the joints opened so far, which an earlier run may have left holding.
        foreach (IJointDrive drive in drives)
        {
            drive.Examine();
        }

        foreach (IJointDrive drive in drives)
        {
            believed[drive.Joint] = drive.Connect(believed[drive.Joint]);
        }

        return believed;
    }

    public void Write(in Command command)
    {
        try
        {
            foreach (IJointDrive drive in drives)
            {
                if (drive.Joint < command.LimbJointCount)
                {
                    drive.Follow(command.LimbPositions[drive.Joint], command.LimbVelocities[drive.Joint]);
                }
            }
        }
        catch
        {
            // No further command comes until the one that failed is back, and the other motors would run on.
            HaltAll();
            throw;
        }
    }

    public void Dispose()
    {
        HaltAll();
        BestEffort.Run([.. drives.Select(drive => (Action)drive.Dispose)]);
    }

    private void HaltAll()
    {
        foreach (IJointDrive drive in drives)
        {
            drive.Halt();
        }
    }
}
