from tests.web.conftest import empty, mill, sign_in

__all__ = ["empty", "mill", "sign_in"]
