from tests.web.conftest import empty, mill, sign_in, solver_thread

__all__ = ["empty", "mill", "sign_in", "solver_thread"]
