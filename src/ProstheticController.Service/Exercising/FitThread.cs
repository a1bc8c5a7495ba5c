using ProstheticController.Clinic.Calibrating;

namespace ProstheticController.Service.Exercising;

/// <summary>Fits one draft on a thread of its own, so that the port and the sensor's link stay quick.</summary>
/// <param name="ownersLock">Every call is made under it. So is the hand-over, which thus never follows a cancellation.</param>
internal sealed class FitThread(Lock ownersLock)
{
    private Action? _cancel;

    /// <param name="handOver">Is given the finished task, which holds the draft or what the fit threw.</param>
    public void Start(Func<CancellationToken, Draft> fit, Action<Task<Draft>> handOver)
    {
        var cancel = new CancellationTokenSource();
        _cancel = cancel.Cancel;
        new Thread(Run) { Name = "fit", IsBackground = true }.Start();

        void Run()
        {
            Task<Draft> fitting = new(() => fit(cancel.Token));
            fitting.RunSynchronously();
            lock (ownersLock)
            {
                _cancel = null;
                if (!cancel.IsCancellationRequested)
                {
                    handOver(fitting);
                }

                cancel.Dispose();
            }
        }
    }

    public void Cancel() => _cancel?.Invoke();
}
