//! Every route, with the least role that may use it.

use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::http::{StatusCode, Uri, header};
use axum::middleware::from_fn_with_state;
use axum::routing::{MethodFilter, MethodRouter, any, on};
use pbscope_decode::text::Text;

use super::api::{admin, buses, devices, history, tags, users, writes};
use super::guard::guard;
use super::refusal::Refusal;
use super::{metrics, pages, session};
use crate::accounts::Role;
use crate::service::Plant;

const MAX_BODY_BYTES: usize = 64 << 10;

macro_rules! routes {
    ($($role:ident $method:ident $path:literal $handler:expr;)*) => {
        vec![$((stringify!($method), $path, $role, on(MethodFilter::$method, $handler))),*]
    };
}

fn table() -> Vec<(&'static str, &'static str, Option<Role>, MethodRouter)> {
    let (anybody, guest, user, admin) = (None, Some(Role::Guest), Some(Role::User), Some(Role::Admin));
    let asset =
        |kind: &'static str, content: &'static str| move || async move { ([(header::CONTENT_TYPE, kind)], content) };
    routes! {
        anybody GET "/login" pages::login;
        anybody POST "/login" session::log_in;
        anybody GET "/plant.css" asset("text/css; charset=utf-8", include_str!("../../assets/plant.css"));
        anybody GET "/plant.js" asset("text/javascript; charset=utf-8", include_str!("../../assets/plant.js"));
        anybody GET "/icon.svg" asset("image/svg+xml", include_str!("../../../assets/pbscope.svg"));
        guest GET "/" pages::overview;
        guest GET "/buses/{bus}" pages::bus;
        guest GET "/tags" pages::tags;
        guest GET "/tags/{bus}/{station}/{tag}" pages::tag;
        guest GET "/devices" pages::devices;
        guest GET "/devices/{bus}/{address}" pages::device;
        guest GET "/devices/{bus}/{address}/{block}/{parameter}" pages::parameter;
        user GET "/audit" pages::audit;
        guest GET "/account" pages::account;
        admin GET "/admin/users" pages::users;
        admin GET "/admin/tags" pages::definitions;
        admin GET "/admin/limits" pages::limits;
        admin GET "/admin/clients" pages::clients;
        admin GET "/admin/log" pages::log;

        guest GET "/metrics" metrics::all;
        guest GET "/api/buses" buses::list;
        guest GET "/api/buses/{bus}" buses::one;
        user POST "/api/buses/{name}/causes/{id}/acknowledge" buses::acknowledge_cause;
        guest GET "/api/findings" buses::findings;
        user POST "/api/findings/{id}/acknowledge" buses::acknowledge;
        guest GET "/api/status" buses::status;
        guest GET "/api/tags" tags::list;
        guest GET "/api/tags/{bus}/{station}/{tag}" tags::one;
        guest GET "/api/tags/{bus}/{station}/{tag}/history" history::json;
        guest GET "/api/tags/{bus}/{station}/{tag}/history.csv" history::csv;
        guest GET "/api/masters" devices::masters;
        user POST "/api/masters/{bus}/scan" devices::scan;
        guest GET "/api/devices" devices::list;
        guest GET "/api/devices/{bus}/{address}" devices::one;
        admin DELETE "/api/devices/{bus}/{address}" devices::remove;
        guest POST "/api/devices/{bus}/{address}/refresh" devices::refresh;
        user POST "/api/devices/{bus}/{address}/write" writes::write;
        guest GET "/api/devices/{bus}/{address}/file" devices::file;
        guest POST "/api/devices/{bus}/{address}/compare" writes::compare;
        user POST "/api/devices/{bus}/{address}/restore" writes::restore;
        user POST "/api/devices/{bus}/{address}/load" writes::load;
        guest GET "/api/requests" writes::requests;
        admin DELETE "/api/requests" writes::remove_requests;
        admin DELETE "/api/requests/{id}" writes::remove_request;
        user GET "/api/audit" writes::audit;
        guest POST "/api/logout" session::log_out;
        guest PUT "/api/password" session::change_password;
        admin GET "/api/users" users::list;
        admin POST "/api/users" users::add;
        admin PUT "/api/users/{name}" users::change;
        admin DELETE "/api/users/{name}" users::remove;
        admin GET "/api/tokens" users::tokens;
        admin POST "/api/tokens" users::add_token;
        admin DELETE "/api/tokens/{name}" users::remove_token;
        admin GET "/api/definitions" tags::definitions;
        admin POST "/api/definitions" tags::define;
        admin DELETE "/api/definitions/{bus}/{station}/{tag}" tags::undefine;
        admin GET "/api/limits" admin::limits;
        admin PUT "/api/limits" admin::set_limits;
        admin DELETE "/api/limits" admin::reset_limits;
        admin GET "/api/clients" admin::clients;
        admin DELETE "/api/clients/{id}" admin::disconnect;
        admin GET "/api/log" admin::log;
    }
}

pub(super) fn router(plant: &Arc<Plant>) -> Router {
    let guarded =
        |handler: MethodRouter, role: Option<Role>| handler.layer(from_fn_with_state((Arc::clone(plant), role), guard));
    let add = |router: Router, (_, path, role, handler): (_, _, _, MethodRouter)| {
        router.route(path, handler.route_layer(from_fn_with_state((Arc::clone(plant), role), guard)))
    };
    let unknown = guarded(any(async |uri: Uri| Refusal::unknown(uri.path())), Some(Role::Guest));
    let wrong_method =
        guarded(any(async || Refusal(StatusCode::METHOD_NOT_ALLOWED, Text::new("refusal-method"))), Some(Role::Guest));
    let router = table().into_iter().fold(Router::new(), add).method_not_allowed_fallback(wrong_method);
    router.fallback(unknown).layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
}

#[cfg(test)]
mod tests {
    /// The test of the roles goes by the manual, so a route that is missing there would go untested.
    #[test]
    fn the_manual_lists_every_route() {
        let manual = include_str!("../../../docs/plant-api.md");
        for (method, path, ..) in super::table() {
            assert!(manual.contains(&format!("`{method} {path}`")), "{method} {path}");
        }
    }
}
