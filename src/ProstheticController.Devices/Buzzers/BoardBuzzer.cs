using ProstheticController.Control;

namespace ProstheticController.Devices.Buzzers;

/// <summary>A motor that the board itself drives. A buzz that comes while another runs is dropped, and no failure stops the limb.</summary>
internal abstract class BoardBuzzer : IBuzzer, IDisposable
{
    private Task _buzzing = Task.CompletedTask;
    private volatile string? _problem;

    public bool IsReady => _buzzing.IsCompleted;

    public bool ShakesElectrodes { get; set; } = true;

    public string? Problem => _problem;

    public abstract string Description { get; }

    public void Buzz(Buzz buzz) => _buzzing = IsReady ? Task.Run(() => TryAsync(buzz)) : _buzzing;

    /// <summary>Switches it off, whichever process switched it on.</summary>
    public abstract void Cut();

    /// <summary>Throws if it cannot be used, without changing anything.</summary>
    public abstract void Examine();

    public void Dispose() => BestEffort.Run(_buzzing.Wait, Release);

    protected abstract Task RunAsync(Buzz buzz);

    protected abstract void Release();

    private async Task TryAsync(Buzz buzz)
    {
        try
        {
            await RunAsync(buzz);
            _problem = null;
        }
        catch (Exception error)
        {
            _problem = $"the buzzer does not work: {error.Message}";
        }
    }
}
